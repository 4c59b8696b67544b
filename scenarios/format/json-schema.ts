import { z } from 'zod';
import { definitions } from './containers.js';
import { scenarioSchema } from './scenario-schema.js';

function convert(schema: z.ZodType): object {
  const { $schema: _dialect, ...converted } = z.toJSONSchema(schema, { target: 'draft-7', io: 'output' });
  return converted;
}

/** The JSON Schema of a scenario in canonical spelling, for editors. `npm run schema` saves it. */
export function scenarioJsonSchema(): object {
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'schedcheck scenario',
    ...convert(scenarioSchema),
    definitions: Object.fromEntries([...definitions].map(([id, published]) => [id, convert(published())])),
  };
}
