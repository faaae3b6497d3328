import { type Filter, filter } from '#plan/filter';
import { through } from '#plan/graph';
import { requireCapabilities } from '../ffmpeg-build.ts';
import { type Clip, type Picture, withNotice } from './clip.ts';

/** The brightness in nits that HDR gives to plain white (ITU-R BT.2408). */
const REFERENCE_WHITE = 203;

/** Maps an HDR picture to BT.709. Cutting it to 8 bits without this leaves it grey and washed out. */
export function toSdr(clip: Clip, curve = 'mobius'): Clip {
  const { picture, ffmpeg } = clip;
  if (!picture?.hdr) return clip;
  // HLG was designed to pass for SDR, so converting its colours alone is a fair likeness.
  const approximate = picture.hdr === 'hlg' && !ffmpeg.filters.has('zscale') && isEven(picture);
  if (!approximate) requireCapabilities(ffmpeg, { filters: ['zscale', 'tonemap'] }, 'turning HDR into ordinary colour');
  const filters = approximate
    ? [filter('colorspace', { all: 'bt709', iall: 'bt2020', format: 'yuv420p' })]
    : toneMapFilters(picture, curve);
  // Newer builds copy HDR's mastering data to the output, where players would act on it.
  if (ffmpeg.release >= 6.1) filters.push(filter('sidedata', 'delete'));
  const mapped: Picture = {
    ...picture,
    flow: through(picture.flow, ...filters),
    hdr: undefined,
    pixelFormat: isEven(picture) ? 'yuv420p' : 'yuv444p',
    options: { ...picture.options, ...colorTags(clip, 'bt709', 'bt709', 'bt709') },
  };
  return withNotice(
    { ...clip, picture: mapped },
    approximate
      ? 'This ffmpeg lacks the zscale filter, so the HDR colours are converted without tone mapping.'
      : 'The HDR picture is tone-mapped to ordinary colour (BT.709).',
  );
}

/** Before ffmpeg 5 the encoder does not take its colour tags from the frames. */
export function colorTags({ ffmpeg }: Clip, primaries: string, transfer: string, space: string): Picture['options'] {
  return ffmpeg.release < 5 ? { color_primaries: primaries, color_trc: transfer, colorspace: space } : {};
}

function toneMapFilters(picture: Picture, curve: string): Filter[] {
  const { primaries, space } = picture.stream?.color ?? {};
  const untagged = primaries && space ? {} : { pin: 'bt2020', min: 'bt2020nc', p: 'bt2020' };
  return [
    // zscale cannot read or write subsampled colour at an odd size.
    ...(isEven(picture) ? [] : [filter('format', 'yuv444p10le')]),
    filter('zscale', { ...untagged, t: 'linear', npl: REFERENCE_WHITE }),
    filter('format', 'gbrpf32le'),
    filter('zscale', { p: 'bt709' }),
    filter('tonemap', curve, { desat: 0 }),
    filter('zscale', { t: 'bt709', m: 'bt709', r: 'tv' }),
    filter('format', isEven(picture) ? 'yuv420p' : 'yuv444p'),
  ];
}

function isEven({ width, height }: Picture): boolean {
  return width % 2 === 0 && height % 2 === 0;
}
