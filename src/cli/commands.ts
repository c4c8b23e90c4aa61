import { addApplyCommand } from './apply.js';
import { addBatchCommand } from './batch.js';
import { addIndexCommand } from './build-index.js';
import { addCheckCommand } from './check.js';
import { addControllerCommand } from './controller.js';
import { addCoverCommand } from './cover.js';
import { addDatasetCommand } from './dataset.js';
import { addGenerateCommand } from './generate.js';
import { addGraphCommand } from './graph.js';
import { addReplayCommand } from './replay.js';
import { addScanCommand } from './scan.js';
import { addVarsCommand } from './vars.js';

/** In the order of `--help`. */
export const COMMANDS = [
  addScanCommand,
  addCoverCommand,
  addGraphCommand,
  addCheckCommand,
  addVarsCommand,
  addApplyCommand,
  addReplayCommand,
  addGenerateCommand,
  addIndexCommand,
  addDatasetCommand,
  addBatchCommand,
  addControllerCommand,
];
