export const rules = {
  mute: { changes: ['tracks'] },
};
