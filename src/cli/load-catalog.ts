import { Catalog } from '#preset/catalog';
import { builtInPresets } from '#presets/index';

export async function loadCatalog(_folder: string, _onNotice: (notice: string) => void): Promise<Catalog> {
  return new Catalog(builtInPresets);
}
