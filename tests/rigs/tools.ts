import { findOnPath } from '../../scripts/chromium.js';

/** Whether a test must skip for want of a system tool. In CI nothing skips: the test fails. */
export function lacks(...tools: string[]) {
  return !process.env.CI && tools.some((tool) => !findOnPath(tool));
}
