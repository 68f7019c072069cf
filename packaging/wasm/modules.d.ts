// The scripts that Emscripten writes, as far as they are used. The bundler is told where they are.

interface Surroundings {
  /** For host::stack_levels. */
  stackLevels: number;
  /** Graphviz's SVG for a graph, or an empty text. */
  layOut(text: string): string;
}

declare module "urm-job" {
  export interface Jobs {
    ccall(name: "room_for_request", result: "pointer", types: ["number"], bytes: [number]): number;
    ccall(name: "answer_request", result: "string", types: ["string"], kind: [string]): string;
    HEAPU8: Uint8Array;
  }
  export default function load(
    settings: Surroundings & {
      instantiateWasm(imports: WebAssembly.Imports, done: (made: WebAssembly.Instance) => void): void;
    },
  ): Promise<Jobs>;
}

declare module "urm-spec" {
  export interface Program {
    callMain(words: string[]): void;
    _raise(signal: number): void;
    ENV: Record<string, string | undefined>;
    ERRNO_CODES: Record<string, number>;
    FS: Record<string, any>;
  }
  export default function load(
    settings: Surroundings & { preRun: (program: Program) => void; onExit(code: number): void },
  ): Promise<Program>;
}
