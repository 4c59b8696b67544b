// Saves the JSON Schema that the validator generates.
import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { scenarioJsonSchema } from '../../scenarios/format/json-schema.js';

const filepath = 'scenarios/scenario.schema.json';
const style = await resolveConfig(filepath);
writeFileSync(filepath, await format(JSON.stringify(scenarioJsonSchema()), { ...style, filepath }));
