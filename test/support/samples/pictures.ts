const TEXTURE = 'color=gray:s=90x56:r=15:d=2,noise=c0s=100:all_seed=1,scale=360:224';

/** The files that the picture presets' examples name. */
export const samples = {
  /** A still scene, through a camera that jumps by up to 8 pixels a frame. */
  'shaky.mp4': `-f lavfi -i "${TEXTURE},crop=320:180:20+8*sin(n*1.9):22+8*sin(n*2.7)"`,
  /** 160×120: red, lime, blue and white quarters, in reading order. */
  'quarters.mp4':
    '-f lavfi -i color=white:s=160x120:r=10:d=1,drawbox=0:0:80:60:red:fill,drawbox=80:0:80:60:lime:fill,drawbox=0:60:80:60:blue:fill',
  /** 160×80 of picture, 20 pixels below the top of a black 160×120. */
  'letterboxed.mp4': '-f lavfi -i color=yellow:s=160x80:r=10:d=1,pad=160:120:0:20',
  /** 10 frames, each woven from two moments of a moving bar. */
  'interlaced.mp4':
    '-f lavfi -i "color=black:s=160x120:r=20:d=1[ground];color=white:s=20x120:r=20:d=1[bar];[ground][bar]overlay=t*120,tinterlace=interleave_top,setfield=tff" -flags +ildct+ilme -top 1 -r 10 -crf 10',
  /** As a phone records HDR. */
  'hlg.mp4':
    '-f lavfi -i testsrc2=s=256x128:r=10:d=0.5 -vf zscale=pin=bt709:tin=bt709:min=bt709:rin=tv:p=bt2020:t=arib-std-b67:m=bt2020nc:npl=203,format=yuv420p10le -color_primaries bt2020 -color_trc arib-std-b67 -colorspace bt2020nc',
  'grainy.mp4': '-f lavfi -i color=gray:s=160x120:r=10:d=1,noise=c0s=10:c0f=t:all_seed=1 -crf 10',
  'soft.mp4': '-f lavfi -i smptebars=s=160x120:r=10:d=0.5,gblur=1.5 -crf 10',
  /** A red subject in the middle of a screen that is pure green on the left and a studio's green on the right. */
  'greenscreen.mp4':
    '-f lavfi -i color=lime:s=160x120:r=10:d=1,drawbox=80:0:80:120:0x00b140:fill,drawbox=60:40:40:20:red:fill,drawbox=60:60:40:20:gray:fill',
  /** 2 s of 320×180, on which anything drawn stands out. */
  'blank.mp4': '-f lavfi -i color=blue:s=320x180:r=10:d=2',
};
