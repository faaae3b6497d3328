import { execSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

// For a global install from a git URL, npm runs this in a clone whose dependencies it has installed somewhere else.
if (!existsSync('node_modules/esbuild')) {
  execSync('npm ci --global=false --location=project --prefix=. --include=dev --ignore-scripts', {
    stdio: ['ignore', 2, 2],
  });
}
const { build } = await import('esbuild');

const shared = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning', minify: true };
const keepMainApart = {
  name: 'keep-main-apart',
  setup: ({ onResolve }) => onResolve({ filter: /main\.ts$/ }, () => ({ path: './main.js', external: true })),
};

rmSync('dist', { recursive: true, force: true });
// The entry point is CommonJS and tiny, because even starting Node's ES module loader delays the first prompt.
await build({
  ...shared,
  entryPoints: ['src/cli/fftool.ts'],
  outfile: 'dist/fftool.cjs',
  format: 'cjs',
  plugins: [keepMainApart],
});
chmodSync('dist/fftool.cjs', 0o755);
const { metafile } = await build({
  ...shared,
  entryPoints: ['src/cli/main.ts'],
  outdir: 'dist',
  format: 'esm',
  splitting: true,
  metafile: true,
  // Bundled CommonJS libraries call require for Node's own modules.
  banner: {
    js: "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);",
  },
});
writeFileSync('dist/LICENSES.txt', licencesOf(Object.keys(metafile.inputs)));

/** The libraries are bundled in, so their licences must travel with the bundle. */
function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((candidate) => /^licen[cs]e/i.test(candidate));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : ''}`;
  });
  return notices.join('\n----\n\n');
}
