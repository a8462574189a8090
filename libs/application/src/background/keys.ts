import { createHash } from 'node:crypto';
import type { MethodSpec } from '#application/catalog';
import type { OriginVersion } from '#catalog';
import type { InventoryRequest } from './jobs.js';

/**
 * Raise this with any change to the rules of linking, contexts or factor matching, or to a stored
 * shape. Otherwise an upgraded server goes on answering with what the old one found.
 */
const REVISION = 4;

export function systemKey({ origin, version }: OriginVersion): string {
  return `background.${REVISION}/${origin}@${version}`;
}

export function scoresKey(source: OriginVersion, method: MethodSpec): string {
  const { entity, source: from, match, biogenic, locale, overrides } = method;
  const factors = `${entity.uuid}/${from?.origin}@${from?.version}/${match}`;
  const choices =
    overrides.length || biogenic || locale ? digest([overrides, biogenic, locale]) : '';
  return `${systemKey(source)}/scores/${factors}/${choices}`;
}

export function inventoryKey({ source, demand }: InventoryRequest): string {
  return `${systemKey(source)}/inventory/${digest(demand)}`;
}

function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}
