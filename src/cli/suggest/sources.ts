import type { FfmpegBuild } from '#media/ffmpeg-build';
import type { Catalog } from '#preset/catalog';
import type { App } from '../app.ts';

export interface Sources {
  readonly app: App;
  readonly catalog: Catalog;
  /** Undefined until it has been found, which the prompt does not wait for. */
  readonly ffmpeg: FfmpegBuild | undefined;
}
