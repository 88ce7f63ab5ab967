import { messageOf } from '$lib/text/errors';
import type { Tone } from './tone';

interface Message {
  tone: Tone;
  text: string;
  /** Listed under the text. */
  details?: readonly string[];
  action?: { label: string; run(): unknown };
}

const PASSING_MS = 8000;
let messages = $state.raw<Message[]>([]);

export function currentMessages(): readonly Message[] {
  return messages;
}

export function dismiss(message: Message): void {
  messages = messages.filter((each) => each !== message);
}

/** Shows a message in the corner of the page. Errors and warnings stay until they are dismissed. */
export function tell(tone: Tone, text: string, action?: Message['action']): void {
  show({ tone, text, action });
}

const MOST_DETAILS = 200;

/** All that an import or an export has to say, as one message. Nothing is shown if there is none. */
export function tellWarnings(text: string, warnings: readonly string[]): void {
  const unlisted = warnings.length - MOST_DETAILS;
  const rest = unlisted > 0 ? [`And ${unlisted} more. Inspect the file to see them all.`] : [];
  const details = [...warnings.slice(0, MOST_DETAILS), ...rest];
  if (details.length > 0) show({ tone: 'warning', text, details });
}

function show(message: Message): void {
  const { tone, text } = message;
  messages = [...messages.filter((each) => each.text !== text).slice(-3), message];
  if (tone === 'ok' || tone === 'note') setTimeout(() => dismiss(message), PASSING_MS);
}

export function tellFailure(thrown: unknown): void {
  tell('error', messageOf(thrown));
}
