import { extensionOf } from '#plan/paths';

/** The encoder for each extension of a still image. */
export const IMAGE_ENCODERS: Readonly<Record<string, string>> = {
  png: 'png',
  jpg: 'mjpeg',
  jpeg: 'mjpeg',
  webp: 'libwebp',
  bmp: 'bmp',
  tif: 'tiff',
  tiff: 'tiff',
};

export function isImageName(path: string): boolean {
  return Object.hasOwn(IMAGE_ENCODERS, extensionOf(path));
}

/** Input options that stop ffmpeg from reading a `%` in an image's name as a numbering pattern. */
export function literalNameOptions(path: string): string[] {
  return isImageName(path) && path.includes('%') ? ['-f', 'image2', '-pattern_type', 'none'] : [];
}
