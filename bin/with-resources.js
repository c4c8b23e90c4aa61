// Plain JavaScript has no `using` on Node 20, so these hold a resource for the time of some work. The scripts give the
// classes of the build, and the tests those of the source.
export const withResourcesOf = ({ Jq, openProject }) => ({
  async withProject(input, settings, extent, work) {
    const project = await openProject(input, settings, extent);
    try {
      return await work(project);
    } finally {
      project[Symbol.dispose]();
    }
  },

  async withJq(work) {
    const jq = new Jq();
    try {
      return await work(jq);
    } finally {
      await jq[Symbol.asyncDispose]();
    }
  },
});
