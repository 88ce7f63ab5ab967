import { cssColour, FIELD_WIDTH, lightOf, type Points } from '../picture/points';
import { FRAMES_PER_S } from '../picture/timing';

/** One path for each run of a colour. The beam takes a point's colour on its way to that point. */
function pathsOf({ x, y, colour }: Points): string {
  let text = '';
  for (let i = 0; i < x.length; i++) {
    const light = lightOf(colour[i]);
    if (!light) continue;
    const from = Math.max(i - 1, 0);
    if (i === 0 || colour[from] !== colour[i]) {
      text += `<path stroke="${cssColour(light)}" d="M${x[from]} ${-y[from]}`;
    }
    text += `L${x[i]} ${-y[i]}${colour[i + 1] === colour[i] ? '' : '"/>\n'}`;
  }
  return text;
}

/** A browser plays the frames in turn. A program that knows no animation shows the first. */
export function* writeSvg(frames: readonly Points[], framesPerS = FRAMES_PER_S): Generator<string> {
  if (frames.length === 0) throw new Error('There is no frame to draw.');
  const [corner, side] = [-FIELD_WIDTH / 2, FIELD_WIDTH];
  yield `<svg xmlns="http://www.w3.org/2000/svg" width="800" height="800" viewBox="${corner} ${corner} ${side} ${side}" fill="none" stroke-width="160" stroke-linecap="round" stroke-linejoin="round">\n`;
  yield `<rect x="${corner}" y="${corner}" width="${side}" height="${side}" fill="black"/>\n`;
  const totalS = frames.length / framesPerS;
  for (const [i, frame] of frames.entries()) {
    const times = [0, i, i + 1].map((each) => (each / frames.length).toFixed(7));
    const animation = `<animate attributeName="display" values="none;inline;none" keyTimes="${times.join(';')}" calcMode="discrete" dur="${totalS.toFixed(3)}s" repeatCount="indefinite"/>\n`;
    yield `<g id="frame-${i + 1}"${i > 0 ? ' display="none"' : ''}>\n${frames.length > 1 ? animation : ''}${pathsOf(frame)}</g>\n`;
  }
  yield '</svg>\n';
}
