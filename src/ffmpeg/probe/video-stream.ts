import type { Stream, VideoStream } from '#media/media';
import type { Probe, ProbedStream } from './schema.ts';

const HDR_TRANSFERS: Readonly<Record<string, VideoStream['hdr']>> = { smpte2084: 'pq', 'arib-std-b67': 'hlg' };
const USUAL_RATE = 25;
/** The last packets of a sample have gaps, where frames that are shown earlier have not been read yet. */
const REORDER_TAIL = 8;

export function toVideoStream(base: Stream, probed: ProbedStream, probe: Probe): VideoStream {
  const rotation = rotationOf(probed, probe);
  const [width = 0, height = 0] = rotation % 180 === 90 ? [probed.height, probed.width] : [probed.width, probed.height];
  const aspect = parseRatio(probed.sample_aspect_ratio) ?? 1;
  const [average, nominal] = [parseRatio(probed.avg_frame_rate), parseRatio(probed.r_frame_rate)];
  const interlaced = probed.field_order !== undefined && probed.field_order !== 'progressive';
  // The nominal rate of interlaced video counts fields.
  const ratio = average && nominal ? nominal / average / (interlaced && nominal > 1.9 * average ? 2 : 1) : 1;
  const gaps = frameGaps(probed, probe);
  const usualGap = gaps[gaps.length >> 1];
  const uneven = usualGap !== undefined && gaps.some((gap) => Math.abs(gap - usualGap) > usualGap / 2 + 0.002);
  const headerRate = average ?? nominal ?? USUAL_RATE;
  const sampledRate = gaps.length / gaps.reduce((sum, gap) => sum + gap, 0);
  // Browser recordings state no rate, and ffprobe then gives that of their millisecond clock.
  const isGuess = (uneven || headerRate > 240) && Number.isFinite(sampledRate);
  return {
    ...base,
    width,
    height,
    pixelAspect: rotation % 180 === 90 ? 1 / aspect : aspect,
    rotation,
    fps: isGuess ? sampledRate : headerRate,
    variableRate: isGuess || Math.abs(ratio - 1) > 0.002,
    pixelFormat: probed.pix_fmt ?? 'unknown',
    hdr: HDR_TRANSFERS[probed.color_transfer ?? ''],
    color: {
      primaries: probed.color_primaries,
      transfer: probed.color_transfer,
      space: probed.color_space,
      range: probed.color_range,
    },
    interlaced,
    level: probed.level,
    reorderDepth: probed.has_b_frames ?? 0,
  };
}

/** Side data counts anticlockwise, and the tag of ffmpeg 4 clockwise. A photo's is on its frame. */
function rotationOf({ side_data_list, tags }: ProbedStream, { frames }: Probe): number {
  const sideData = [...side_data_list, ...(frames[0]?.side_data_list ?? [])];
  const anticlockwise = sideData.find(({ rotation }) => rotation !== undefined)?.rotation;
  const degrees = Math.round(anticlockwise === undefined ? Number(tags.rotate) || 0 : -anticlockwise);
  return ((degrees % 360) + 360) % 360;
}

/** The gaps between the sampled frames, smallest first. */
function frameGaps({ index }: ProbedStream, { packets }: Probe): number[] {
  const times = packets
    .flatMap(({ stream_index, pts_time }) => (stream_index === index && pts_time !== undefined ? [pts_time] : []))
    .sort((left, right) => left - right);
  const settled = times.slice(0, Math.max(2, times.length - REORDER_TAIL));
  return settled
    .slice(1)
    .map((time, at) => time - (settled[at] ?? 0))
    .sort((left, right) => left - right);
}

function parseRatio(text: string | undefined): number | undefined {
  const [top = 0, bottom = 0] = (text ?? '').split(/[:/]/).map(Number);
  return top > 0 && bottom > 0 ? top / bottom : undefined;
}
