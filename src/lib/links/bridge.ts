// Carries a link that only the page can hold, such as Bluetooth, to a worker.
import { messageOf } from '$lib/text/errors';
import { attach, createLink, type Link } from './link';

type ToWorker = Uint8Array | 'sent' | { lineError: string } | { ended: string | undefined };
type ToPage = Uint8Array | 'close';

/** The bridge puts here its way to pass on a serial port's line errors. */
export interface LineErrors {
  report?(name: string): void;
}

/** Returns the port to transfer to the worker. */
export function bridgeFrom(link: Link, lineErrors: LineErrors = {}): MessagePort {
  const { port1: near, port2: far } = new MessageChannel();
  const post = (message: ToWorker): void => near.postMessage(message);
  lineErrors.report = (lineError) => post({ lineError });
  const attached = attach(link, {
    onBytes: post,
    onEnd: (cause) => post({ ended: cause?.message }),
  });
  near.onmessage = ({ data }: MessageEvent<ToPage>) => {
    if (data === 'close') return void attached.close().catch(() => {});
    attached.send(data).then(
      () => post('sent'),
      (thrown: unknown) => {
        post({ ended: messageOf(thrown) });
        attached.close().catch(() => {});
      },
    );
  };
  return far;
}

export function linkOver(port: MessagePort, onLineError?: (name: string) => void): Link {
  const post = (message: ToPage): void => port.postMessage(message);
  let sending: { resolve(): void; reject(cause: Error): void } | undefined;
  let onEnded = (): void => {};
  const ended = new Promise<void>((resolve) => (onEnded = resolve));
  const { link, receive, end } = createLink({
    send: (bytes) =>
      new Promise<void>((resolve, reject) => {
        sending = { resolve, reject };
        post(bytes);
      }),
    async close() {
      post('close');
      await ended;
      port.close();
    },
  });
  port.onmessage = ({ data }: MessageEvent<ToWorker>) => {
    if (data === 'sent') return sending?.resolve();
    if ('lineError' in data) return onLineError?.(data.lineError);
    if (!('ended' in data)) return receive(data);
    end(data.ended === undefined ? undefined : new Error(data.ended));
    sending?.reject(new Error(data.ended ?? 'The connection is closed.'));
    onEnded();
  };
  return link;
}
