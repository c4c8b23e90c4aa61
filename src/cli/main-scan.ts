// `scan` runs on every commit, so it has an entry that holds no other command's code.
import { runProgram } from './common/program.js';
import { keepItSmallForLargeProjects } from './common/small-heap.js';
import { addScanCommand } from './scan.js';

keepItSmallForLargeProjects();
void runProgram([addScanCommand], process.argv);
