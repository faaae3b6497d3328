import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** One scratch folder for the whole run, so that each sample is made once. */
export default function setUp({ provide }) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'fftool-test-')));
  provide('scratch', scratch);
  return () => rmSync(scratch, { recursive: true, force: true });
}
