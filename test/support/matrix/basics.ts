export const rules = {
  resize: { line: 'resize clip.mp4 --width 120' },
  mute: { changes: ['tracks'] },
};
