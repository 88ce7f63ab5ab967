// Fixes and equates as the page lists them, and the checks on those that are typed.
import { nameFor } from '../drawing/stations';
import type { Edit } from '../model/edits';
import type { Cave } from '../network/cave';
import { faultOfFix } from '../place/site';
import { SYSTEM_ADVICE, systemOf } from '../place/systems';

/** The edit with whole names and the usual spelling of its system. Throws if it has no place. */
export function checkedPlace(cave: Cave, edit: Edit): Edit {
  const whole = (text: string): string => nameFor(cave, text.trim()) ?? text;
  if (edit.action === 'equate') return { ...edit, stations: edit.stations.map(whole) };
  if (edit.action === 'survey' && edit.facts.grid) {
    const system = systemOf(edit.facts.grid);
    if (!system?.isGrid)
      throw new Error(
        `"${edit.facts.grid}" is no known grid in metres. ${SYSTEM_ADVICE.replace('long-lat, ', '')}`,
      );
    return { ...edit, facts: { ...edit.facts, grid: system.name } };
  }
  if (edit.action !== 'fix') return edit;
  const fault = faultOfFix(edit.fix);
  if (fault) throw new Error(fault);
  const system = edit.fix.system && (systemOf(edit.fix.system)?.name ?? '');
  return { ...edit, fix: { ...edit.fix, system, station: whole(edit.fix.station) } };
}

export function fixCells({ survey, site, graph }: Cave, first: number, count: number): string[][] {
  return survey.fixes.slice(first, first + count).map((fix) => {
    const remark = site.unused.includes(fix)
      ? ' (not used beside real places)'
      : graph.numbers.has(fix.station)
        ? ''
        : ' (no shot reaches it)';
    return [
      fix.station + remark,
      fix.at.map((each) => Number(each.toFixed(Math.abs(each) < 180 ? 7 : 3))).join(', '),
      fix.system || 'local',
      fix.deviationsM ? `± ${Number(Math.max(...fix.deviationsM).toFixed(2))} m` : 'exact',
    ];
  });
}

export const equateCells = ({ survey }: Cave, first: number, count: number): string[][] =>
  survey.equates.slice(first, first + count).map((names) => [names.join(' = ')]);
