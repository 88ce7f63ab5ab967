// A team is kept as it is typed: `Ann (notes), Bob (compass clino)`.
export interface Member {
  person: string;
  roles: string[];
}

export function membersOf(team: string): Member[] {
  const entries = team.match(/(?:[^,;\n(]|\([^()\n]*\)|\()+/g) ?? [];
  return entries.flatMap((whole) => {
    const entry = whole.replace(/[\s\p{Cc}]+/gu, ' ').trim();
    const open = entry.endsWith(')') ? entry.lastIndexOf('(') : -1;
    if (open <= 0) return entry ? { person: entry, roles: [] } : [];
    const roles = entry.slice(open + 1, -1).split(/[ ,;]+/);
    return { person: entry.slice(0, open).trim(), roles: roles.filter(Boolean) };
  });
}

export const memberText = ({ person, roles }: Member): string =>
  roles.length > 0 ? `${person} (${roles.join(' ')})` : person;
