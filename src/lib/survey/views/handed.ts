// A project on its way from the inspector, which has all of its files, to the survey page.
import type { Survey } from '../model/survey';

export const handed: { name: string; survey: Promise<Survey>; warnings: string[] }[] = [];
