import { getChromium } from './chromium.js';
import { buildIfStale, commandOf, install, runNode } from './project.js';

install();
buildIfStale();
runNode(commandOf('vitest'), 'run');
const playwright = commandOf('@playwright/test', 'playwright');
process.env.FIELDBEAM_CHROMIUM = await getChromium(playwright);
runNode(playwright, 'test', '--project=real-time');
runNode(playwright, 'test', '--project=others', '--workers=2');
