const RESHAPES = { changes: ['shape'] };

export const rules = {
  crop: RESHAPES,
  rotate: RESHAPES,
};
