export const rules = {
  'contact-sheet': { line: 'contact-sheet clip.mp4 --columns 2 --rows 2' },
  waveform: { line: 'waveform speech.wav --size 64x32', changes: ['shape'] },
  spectrogram: { line: 'spectrogram music.mp3 --size 64x64', changes: ['shape'] },
};
