// A device's simulator, made to differ from its document.
import { fromHex, toHex } from '$lib/bytes/hex';
import { probe } from '$lib/instrument/contact/probe';
import { search } from '$lib/instrument/contact/search';
import { configured } from '$lib/instrument/device';
import { initialOf } from '$lib/instrument/inputs';
import { createLink } from '$lib/links/link';
import { encodeText, latin1 } from '$lib/text/encoding';
import { onSimulator } from './bench';
import { settled } from './clock';

const bytesOf = (reply) =>
  /^[0-9A-F]{2}( [0-9A-F]{2})+$/.test(reply) ? fromHex(reply) : encodeText(reply);

/** Each answer is a pattern for the request, as text or hex, and what comes in place of the simulator's reply. */
export function answering(device, answers, options?, id?) {
  const rig = onSimulator(device, options, id);
  rig.line.hear = (bytes, pass, answer) => {
    const found = answers.find(([asked]) => asked.test(latin1(bytes)) || asked.test(toHex(bytes)));
    if (!found) return pass(bytes);
    const reply = typeof found[1] === 'function' ? found[1](() => pass(bytes)) : found[1];
    if (reply) answer(bytesOf(reply));
  };
  return rig;
}

export async function connected(rig) {
  await settled(rig.session.start());
  return rig;
}

/** Searches a port. `hear` and `carry` are those of `onSimulator`, and get the line's settings too. */
export async function searched(device, { hear, carry, others, signal, show, actual } = {}) {
  const sent = [];
  function attempt(trial) {
    const { link, receive } = createLink({
      send(bytes) {
        sent.push({ bytes, trial });
        (hear ?? ((_, pass) => pass(bytes)))(bytes, simulator.receive, receive, trial.line);
      },
      close: () => simulator.close?.(),
    });
    const simulator = configured(device, actual).simulator({
      send: (bytes) => (carry ? carry(bytes, receive, trial.line) : receive(bytes)),
      hasFault: () => false,
    });
    return probe(device, link, trial, { others, signal });
  }
  const start = { line: device.serial, options: initialOf(device.options) };
  return { ...(await settled(search(device, start, attempt, show, signal), 300_000)), sent };
}
