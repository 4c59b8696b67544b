import { writeFileSync } from 'node:fs';
import { currentPage, exploreAll, PAGE } from './models-page.js';

writeFileSync(PAGE, await currentPage(await exploreAll()));
