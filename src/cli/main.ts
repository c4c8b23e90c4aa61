import { COMMANDS } from './commands.js';
import { runProgram } from './common/program.js';

void runProgram(COMMANDS, process.argv);
