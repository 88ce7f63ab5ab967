import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { json } from 'node:stream/consumers';
import * as v from 'valibot';
import { createWebSocketStream, WebSocketServer } from 'ws';
import type { Pairing } from '$lib/links/relay/pairing';
import { isLoopback, type Access } from './access';
import type { Emitter } from './endpoint';
import { ENDPOINTS } from './endpoints';
import { quicDoor } from './quic-door';
import { Session } from './session';

export interface Relay {
  /** Answers a request below `/relay/`. The caller has checked its Host. */
  answer(request: IncomingMessage, response: ServerResponse): Promise<void>;
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  /** Blanks and closes every projector. */
  close(): Promise<void>;
}

type Answer = [status: number, body: Pairing | { token: string } | { refusal: string }];

const PairRequest = v.object({ token: v.string(), wantsQuic: v.optional(v.boolean()) });
const LONGEST_REQUEST = 1024;
const LONGEST_WRITE = 1 << 24;

/** Pairing over HTTP, and the two doors to the core. */
export function createRelay(access: Access): Relay {
  const sessions = new Set<Session>();
  const owners = new Map<string, Emitter>();
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LONGEST_WRITE });
  const openQuic = quicDoor(access.rules.host, serve);

  function serve(stream: Duplex): void {
    const peer = { send: (bytes: Uint8Array) => stream.write(bytes), close: () => stream.end() };
    const session = new Session(peer, access, ENDPOINTS, owners);
    sessions.add(session);
    const end = (): void => void session.end().then(() => sessions.delete(session));
    stream.on('data', (bytes: Buffer) => session.receive(bytes));
    stream.on('end', end).on('close', end).on('error', end);
  }

  function handOutToken({ headers, socket }: IncomingMessage): Answer {
    const isOwnPage =
      (headers['sec-fetch-site'] ?? 'same-origin') === 'same-origin' &&
      (headers.origin ?? `http://${headers.host}`) === `http://${headers.host}`;
    if (isOwnPage && isLoopback(socket.remoteAddress)) return [200, { token: access.token }];
    return [403, { refusal: 'Enter the token that fieldbeam printed, in the relay settings.' }];
  }

  async function pair(request: IncomingMessage): Promise<Answer> {
    const { origin, host, 'content-length': length } = request.headers;
    if (!access.acceptsOrigin(origin, host)) {
      return [
        403,
        { refusal: `This page may not use the relay. Start fieldbeam with --origin ${origin}.` },
      ];
    }
    const body = Number(length) <= LONGEST_REQUEST && (await json(request).catch(() => {}));
    if (!v.is(PairRequest, body)) return [400, { refusal: 'That is no pairing request.' }];
    const ticket = access.ticketFor(body.token);
    if (!ticket)
      return [403, { refusal: 'The token is wrong. Use the one that fieldbeam printed.' }];
    return [200, { ticket, quic: body.wantsQuic ? await openQuic() : undefined }];
  }

  return {
    async answer(request, response) {
      const route = `${request.method} ${request.url}`;
      let answer: Answer = [404, { refusal: 'The relay has no such route.' }];
      if (route === 'GET /relay/token') answer = handOutToken(request);
      if (route === 'POST /relay/pair') answer = await pair(request);
      const { origin, host } = request.headers;
      if (origin && access.acceptsOrigin(origin, host)) {
        response.setHeader('Access-Control-Allow-Origin', origin);
      }
      response.writeHead(answer[0], {
        'Content-Type': 'application/json',
        'Cache-Control': 'no-store',
      });
      response.end(JSON.stringify(answer[1]));
    },
    upgrade(request, socket, head) {
      const { origin, host } = request.headers;
      if (
        request.url === '/relay/socket' &&
        access.acceptsHost(host) &&
        access.acceptsOrigin(origin, host)
      ) {
        sockets.handleUpgrade(request, socket, head, (opened) =>
          serve(createWebSocketStream(opened)),
        );
      } else {
        socket.on('error', () => {}).end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
      }
    },
    async close() {
      await Promise.all([...sessions].map((session) => session.end()));
    },
  };
}
