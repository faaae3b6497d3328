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

const SIGNATURES = {
  png: /^\x89PNG/,
  jpg: /^\xff\xd8\xff/,
  webp: /^RIFF.{4}WEBP/s,
  bmp: /^BM/,
  tiff: /^(II\*|MM.\*)/s,
};
export const SIGNATURE_BYTES = 12;

/** What an image really is, from its first bytes. Pictures saved from the web often have the wrong extension. */
export function imageFormatOf(head: Uint8Array): string | undefined {
  const text = String.fromCharCode(...head);
  return Object.entries(SIGNATURES).find(([, signature]) => signature.test(text))?.[0];
}

export function isImageName(path: string): boolean {
  return Object.hasOwn(IMAGE_ENCODERS, extensionOf(path));
}

/** Input options that stop ffmpeg from reading a `%` in an image's name as a numbering pattern. */
export function literalNameOptions(path: string): string[] {
  return isImageName(path) && path.includes('%') ? ['-f', 'image2', '-pattern_type', 'none'] : [];
}
