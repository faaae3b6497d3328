import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execaSync } from 'execa';

export const PROGRAM = fileURLToPath(new URL('../dist/fftool.cjs', import.meta.url));
export const RUNS = Number(process.env.RUNS ?? 3);

// With it set, Node reads every certificate as it starts, which would flatter each ratio to `node -e 0`.
delete process.env.NODE_EXTRA_CA_CERTS;

const MEDIA = join(tmpdir(), 'fftool-bench-media');
const scratch = mkdtempSync(join(tmpdir(), 'fftool-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export function newFolder() {
  return mkdtempSync(join(scratch, 'folder-'));
}

/** A source file, made once and kept between runs. */
export function media(name, args) {
  const path = join(MEDIA, name);
  if (existsSync(path)) return path;
  mkdirSync(MEDIA, { recursive: true });
  sh(`ffmpeg -v error -y ${args} ${join(MEDIA, `making-${name}`)}`);
  renameSync(join(MEDIA, `making-${name}`), path);
  return path;
}

export function sh(script, options = {}) {
  return execaSync('sh', ['-ec', script], { stdin: 'ignore', ...options });
}

export function probe(path) {
  const { format, streams } = JSON.parse(
    sh(`ffprobe -v error -show_format -show_streams -count_packets -of json '${path}'`).stdout,
  );
  const [video, audio] = ['video', 'audio'].map((type) => streams.find((stream) => stream.codec_type === type));
  return { duration: Number(format.duration), video, audio };
}

export function timed(run) {
  const started = performance.now();
  run();
  return performance.now() - started;
}

export function median(figures) {
  return figures.toSorted((left, right) => left - right)[figures.length >> 1];
}

export function showTime(milliseconds) {
  return milliseconds < 1000
    ? `${milliseconds.toFixed(milliseconds < 20 ? 1 : 0)} ms`
    : `${(milliseconds / 1000).toFixed(2)} s`;
}
