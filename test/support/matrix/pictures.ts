const RESHAPES = { changes: ['shape'] };
const needsSubtitles = { refuses: ({ subtitles }) => subtitles.length === 0 && 'has no subtitles' };

export const rules = {
  crop: { ...RESHAPES, line: 'crop INPUT --size 75x51 --x 11 --y 20' },
  rotate: RESHAPES,
  pad: RESHAPES,
  vertical: RESHAPES,
  autocrop: RESHAPES,
  stack: RESHAPES,
  'hdr-to-sdr': { refuses: ({ video }) => !video.hdr && 'not marked as HDR' },
  'for-editing': { line: 'for-editing INPUT --quality proxy' },
  'extract-subtitles': needsSubtitles,
  'shift-subtitles': { ...needsSubtitles, line: 'shift-subtitles INPUT --delay 0.3' },
};
