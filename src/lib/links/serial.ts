import { messageOf } from '$lib/text/errors';
import { createLink, type Link } from './link';

/** The browser's default of 255 bytes stalls a fast link. */
const BUFFER_BYTES = 1 << 20;
const LINE_ERRORS = ['BufferOverrunError', 'FramingError', 'ParityError', 'BreakError'];
const LOST = 'The device has been lost. Check its cable and its power, then connect again.';

export async function openSerial(
  port: SerialPort,
  options: SerialOptions,
  onLineError: (name: string) => void = () => {},
): Promise<Link> {
  try {
    await port.open({ bufferSize: BUFFER_BYTES, ...options });
  } catch (thrown) {
    throw new Error(
      `The port did not open (${messageOf(thrown)}) Close any other program or tab that uses it. ` +
        'On Linux, your account must be in the dialout or uucp group.',
      { cause: thrown },
    );
  }
  const writer = port.writable?.getWriter();
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  let isClosing = false;

  const { link, receive, end } = createLink({
    send: (bytes) =>
      writer?.write(bytes).catch((cause: unknown) => Promise.reject(new Error(LOST, { cause }))),
    // In any other order the port stays locked. Each step fails once the device is unplugged.
    async close() {
      isClosing = true;
      await reader?.cancel().catch(() => {});
      await reading;
      await writer?.abort().catch(() => {});
      writer?.releaseLock();
      await port.close().catch(() => {});
    },
  });

  // After a line error the port has a new `readable`; after a loss it has none.
  async function readAll(): Promise<void> {
    while (port.readable && !isClosing) {
      reader = port.readable.getReader();
      try {
        for (let next = await reader.read(); !next.done; next = await reader.read()) {
          receive(next.value);
        }
        break;
      } catch (thrown) {
        if (!(thrown instanceof Error && LINE_ERRORS.includes(thrown.name))) break;
        onLineError(thrown.name);
      } finally {
        reader.releaseLock();
      }
    }
    end(new Error(LOST));
  }

  const reading = readAll();
  return link;
}
