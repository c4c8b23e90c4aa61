// Bundles the command from the compiled modules in dist, since loading hundreds of them takes longer than a small scan.
// The bundle is CommonJS, which Node loads faster. Its core is one file, and the rest is loaded on demand.
import { resolve } from 'node:path';
import { build, transform } from 'esbuild';
import { rollup } from 'rollup';

/** Small dependencies that most runs need. To find one in node_modules costs more than to read it. */
export const BUNDLED = ['commander', '@exodus/bytes', 'fastest-levenshtein'];

/**
 * Each entry, with the modules that make up its core beside all that they import. `scan` runs on every commit, so it has
 * a bundle that holds no other command's code.
 */
const CORES = {
  'main-scan': ['cli/main-scan', 'api/scan', 'report/coverage-text'],
  main: ['project/open-by-name', 'api/follow', 'api/options', 'queries/judge/judge'],
};

const isBundled = (id) => BUNDLED.some((name) => id === name || id.startsWith(`${name}/`));

/** commander loads `child_process` at every start, for subcommands that are programs. There are none here. */
const withoutSubprograms = {
  name: 'without-subprograms',
  setup(bundle) {
    bundle.onResolve({ filter: /child_process/ }, ({ path }) => ({ path, namespace: 'empty' }));
    bundle.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

/** Rollup reads only ES modules, so esbuild makes one of each dependency. */
const dependencies = {
  name: 'dependencies',
  resolveId: (id) => (isBundled(id) ? id : undefined),
  async load(id) {
    if (!isBundled(id)) return undefined;
    const options = { bundle: true, platform: 'node', format: 'esm', write: false, plugins: [withoutSubprograms] };
    const { outputFiles, metafile } = await build({ entryPoints: [id], metafile: true, ...options });
    // A CommonJS package comes out with one export, which holds the others.
    const [{ exports }] = Object.values(metafile.outputs);
    return { code: outputFiles[0].text, syntheticNamedExports: exports.includes('default') };
  },
};

export async function bundleCommand(licences) {
  await Promise.all(Object.keys(CORES).map((entry) => bundleEntry(entry, licences)));
}

async function bundleEntry(entry, licences) {
  const bundle = await rollup({
    input: `dist/cli/${entry}.js`,
    external: (id) => !/^[./]|^dist\//.test(id) && !isBundled(id),
    treeshake: { moduleSideEffects: 'no-external' },
    plugins: [dependencies],
    // The compiler's helpers for `using` ask for a `this` that modules do not have.
    onwarn: (warning, warn) => warning.code !== 'THIS_IS_UNDEFINED' && warn(warning),
  });
  const core = new Set(CORES[entry].map((name) => resolve(`dist/${name}.js`)));
  const minified = {
    name: 'minified',
    async renderChunk(code, { moduleIds }) {
      const options = { minify: true, format: 'cjs', platform: 'node', target: 'node20' };
      return (await transform(code, options)).code + (moduleIds.some(isBundled) ? licences : '');
    },
  };
  await bundle.write({
    dir: 'dist/cli',
    format: 'cjs',
    entryFileNames: '[name].cjs',
    chunkFileNames: `${entry}.[name].cjs`,
    manualChunks: (id) => (core.has(id) ? 'core' : undefined),
    hoistTransitiveImports: false,
    externalLiveBindings: false,
    generatedCode: 'es2015',
    plugins: [minified],
  });
}
