import { createLink, type Link, type LinkParts } from './link';

/** Two links joined end to end. Closing one ends the other. */
export function linkPair(): [Link, Link] {
  const ends: LinkParts[] = [1, 0].map((other) =>
    createLink({
      send: (bytes) => ends[other].receive(bytes.slice()),
      close: () => ends[other].end(),
    }),
  );
  return [ends[0].link, ends[1].link];
}
