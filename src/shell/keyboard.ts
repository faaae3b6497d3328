export interface Keyboard {
  intercept(key: string, onKey: () => void): () => void;
}
