const needsPicture = ({ video }) => (video ? undefined : /has no video, so it cannot be joined/);

export const rules = {
  trim: { line: 'trim FILE --start 0.5 --end 1.6' },
  'cut-out': { line: 'cut-out FILE --ranges 0.7-1.1' },
  split: { line: 'split FILE --every 1' },
  concat: { line: 'concat FILE mute.mp4', refuses: needsPicture },
  crossfade: { line: 'crossfade FILE mute.mp4 --duration 0.5', refuses: needsPicture },
  loop: { line: 'loop FILE --times 2' },
  remux: { line: 'remux FILE' },
};
