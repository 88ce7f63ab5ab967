// The file in which one team sends a survey to another, as the inspector reads it.
import type { ReadContext } from '$lib/inspection/format';
import type { InputFile } from '$lib/inspection/input-file';
import { decodeText } from '$lib/text/encoding';
import { messageOf } from '$lib/text/errors';
import { checkCave } from '../files/check';
import { RULES, SurveyBuilder, surveyNameOf } from '../files/common/survey-builder';
import { MOST_LOOPS } from '../files/read';
import { newSurvey } from '../model/survey';
import { caveOf, type Cave } from '../network/cave';
import { readSurveyFile } from '../share/file';

export function readShared(file: InputFile, { findings }: ReadContext): Cave {
  const builder = new SurveyBuilder(findings);
  builder.placeAt = () => ({ line: 1, file: findings.file });
  try {
    const cave = caveOf(readSurveyFile(decodeText(file.text)), MOST_LOOPS);
    checkCave(cave, builder);
    return cave;
  } catch (thrown) {
    builder.report(RULES.damaged, 1, messageOf(thrown));
    return caveOf(newSurvey(surveyNameOf(file)));
  }
}
