import { Jq } from '../dist/awx/jq/run.js';
import { openProject } from '../dist/project/open.js';
import { withResourcesOf } from './with-resources.js';

export const { withProject, withJq } = withResourcesOf({ Jq, openProject });
