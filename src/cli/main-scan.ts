// `scan` runs on every commit, so it has an entry that holds no other command's code.
import { runProgram } from './common/program.js';
import { addScanCommand } from './scan.js';

void runProgram([addScanCommand], process.argv);
