/** A two-way byte stream that can be closed. A driver never knows what is behind it. */
export interface Link {
  /** Ends when the link is closed, and fails with the cause when the link is lost. */
  readable: ReadableStream<Uint8Array>;
  writable: WritableStream<Uint8Array>;
  /** May be called more than once. */
  close(): Promise<void>;
  /** The way that it takes, where the user should know. */
  via?: string;
}

export interface Wire {
  send(bytes: Uint8Array): void | Promise<void>;
  close(): void | Promise<void>;
}

export interface LinkParts {
  link: Link;
  receive(bytes: Uint8Array): void;
  /** With a cause if the link was lost. What has been received is still delivered first. */
  end(cause?: Error): void;
}

/** Makes a Link of anything that can send, receive and close. */
export function createLink(wire: Wire): LinkParts {
  const waiting: Uint8Array[] = [];
  let ending: { cause?: Error } | undefined;
  let closing: Promise<void> | undefined;
  let wake = (): void => {};

  const readable = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        while (waiting.length === 0 && !ending) await new Promise<void>((woken) => (wake = woken));
        const bytes = waiting.shift();
        if (bytes) controller.enqueue(bytes);
        else if (ending?.cause) controller.error(ending.cause);
        else controller.close();
      },
    },
    // A stream that fails drops its own queue, so the queue is kept here.
    { highWaterMark: 0 },
  );
  const writable = new WritableStream<Uint8Array>({
    write(bytes) {
      if (ending) throw ending.cause ?? new Error('The connection is closed.');
      return wire.send(bytes);
    },
  });

  function receive(bytes: Uint8Array): void {
    if (ending) return;
    waiting.push(bytes);
    wake();
  }

  function end(cause?: Error): void {
    ending ??= { cause };
    wake();
  }

  function close(): Promise<void> {
    end();
    return (closing ??= (async () => wire.close())());
  }

  return { link: { readable, writable, close }, receive, end };
}

export interface Listener {
  onBytes(bytes: Uint8Array): void;
  /** Called once, after the link has been closed. */
  onEnd(cause?: Error): void;
}

export interface Attached {
  send(bytes: Uint8Array): Promise<void>;
  close(): Promise<void>;
}

/** Takes both streams of a link, and reads it until it ends. */
export function attach(link: Link, listener: Listener): Attached {
  const reader = link.readable.getReader();
  const writer = link.writable.getWriter();

  async function readAll(): Promise<void> {
    let cause: Error | undefined;
    try {
      for (let next = await reader.read(); !next.done; next = await reader.read()) {
        listener.onBytes(next.value);
      }
    } catch (thrown) {
      cause = thrown instanceof Error ? thrown : new Error(String(thrown));
    }
    await link.close().catch(() => {});
    listener.onEnd(cause);
  }

  const reading = readAll();
  return {
    send: (bytes) => writer.write(bytes),
    async close() {
      await link.close();
      await reading;
    },
  };
}
