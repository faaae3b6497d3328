const shot = (source) => `-f lavfi -i ${source}=s=160x120:r=10:d=1`;

export const samples = {
  /** Three shots of a second each. */
  'montage.mp4': `${shot('smptebars')} ${shot('testsrc')} ${shot('rgbtestsrc')} -filter_complex concat=3 -pix_fmt yuv420p`,
};
