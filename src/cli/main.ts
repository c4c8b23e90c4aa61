import { COMMANDS } from './commands.js';
import { runProgram } from './common/program.js';
import { keepYoungGenerationSmall } from './common/small-heap.js';

keepYoungGenerationSmall();
void runProgram(COMMANDS, process.argv);
