import { withResourcesOf } from '../../bin/with-resources.js';
import { Jq } from '../../src/awx/jq/run.js';
import { openProject } from '../../src/project/open.js';

export const { withProject, withJq } = withResourcesOf({ Jq, openProject });
