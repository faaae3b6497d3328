import { chmodSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

const shared = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning', minify: true };

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  // The entry point is CommonJS and tiny, because even starting Node's ES module loader delays the first prompt.
  build({
    ...shared,
    entryPoints: ['src/cli/fftool.ts'],
    outfile: 'dist/fftool.cjs',
    format: 'cjs',
    plugins: [
      {
        name: 'main',
        setup: ({ onResolve }) => onResolve({ filter: /main\.ts$/ }, () => ({ path: './main.js', external: true })),
      },
    ],
  }),
  build({
    ...shared,
    entryPoints: ['src/cli/main.ts'],
    outdir: 'dist',
    format: 'esm',
    splitting: true,
    // Bundled CommonJS libraries call require for Node's own modules.
    banner: {
      js: "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);",
    },
  }),
]);
chmodSync('dist/fftool.cjs', 0o755);
