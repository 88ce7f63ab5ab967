import type { FindingLog } from '$lib/inspection/finding';
import type { InputFile } from '$lib/inspection/input-file';
import { decodeText } from '$lib/text/encoding';
import { byteSize } from '$lib/text/numbers';
import type { SvgDrawing } from './frames';
import { budget, RULES, TooDetailed, type Tell } from './rules';
import { sceneOf } from './scene';
import { Styles } from './styles';
import { parseSvg } from './tree';
import { visibleStrokes } from './visible';

const LARGEST_FILE = 20e6;
const START = { line: 1 };

function drawingOf(text: string, tell: Tell): SvgDrawing {
  const spend = budget();
  const tree = parseSvg(text, tell, spend);
  if (!tree) {
    tell('notSvg', START, 'There is no <svg> element, so this is no drawing.');
    return { strokes: [] };
  }
  const scene = sceneOf({ tree, styles: new Styles(tree, tell, spend), tell }, spend);
  const strokes = visibleStrokes(scene, tell, spend);
  if (strokes.length === 0)
    tell('nothingVisible', tree.root, 'The drawing has no lines to be seen.');
  return { strokes, page: scene.page };
}

export function readSvg(file: InputFile, findings: FindingLog): SvgDrawing {
  const told = new Set<string>();
  const tell: Tell = (rule, { line }, message) => {
    if (!told.has(`${line} ${message}`)) findings.add(RULES[rule], { line }, message);
    told.add(`${line} ${message}`);
  };
  try {
    if (file.bytes.length <= LARGEST_FILE) return drawingOf(decodeText(file.text), tell);
    tell(
      'tooDetailed',
      START,
      `The drawing is larger than ${byteSize(LARGEST_FILE)}. Simplify it.`,
    );
  } catch (thrown) {
    // A style sheet can nest deeper than the stack.
    if (!(thrown instanceof TooDetailed || thrown instanceof RangeError)) throw thrown;
    tell('tooDetailed', START, new TooDetailed().message);
  }
  return { strokes: [], isRefused: true };
}
