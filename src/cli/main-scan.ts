// `scan` runs on every commit, so it has an entry that holds no other command's code.
import { runProgram } from './common/program.js';
import { tuneV8ForLargeProjects } from './common/tune-v8.js';
import { addScanCommand } from './scan.js';

tuneV8ForLargeProjects();
void runProgram([addScanCommand], process.argv);
