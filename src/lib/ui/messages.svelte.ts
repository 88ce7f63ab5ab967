import { messageOf } from '$lib/text/errors';
import type { Tone } from './tone';

interface Message {
  tone: Tone;
  text: string;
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
  const message = { tone, text, action };
  messages = [...messages.filter((each) => each.text !== text).slice(-3), message];
  if (tone === 'ok' || tone === 'note') setTimeout(() => dismiss(message), PASSING_MS);
}

export function tellFailure(thrown: unknown): void {
  tell('error', messageOf(thrown));
}
