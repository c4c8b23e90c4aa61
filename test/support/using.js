// Plain JavaScript has no `using` on Node 20, so these hold a resource for the time of some work.
import { Jq } from '../../src/awx/jq/run.js';
import { openProject } from '../../src/project/open.js';

export async function withProject(input, settings, extent, work) {
  const project = await openProject(input, settings, extent);
  try {
    return await work(project);
  } finally {
    project[Symbol.dispose]();
  }
}

export async function withJq(work) {
  const jq = new Jq();
  try {
    return await work(jq);
  } finally {
    await jq[Symbol.asyncDispose]();
  }
}
