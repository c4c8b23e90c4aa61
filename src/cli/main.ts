import { COMMANDS } from './commands.js';
import { runProgram } from './common/program.js';
import { tuneV8 } from './common/tune-v8.js';

tuneV8();
void runProgram(COMMANDS, process.argv);
