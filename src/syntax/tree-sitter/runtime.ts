/**
 * Runs tree-sitter's WebAssembly build. Its own JavaScript wrapper starts only asynchronously, and takes longer to load
 * than most files take to parse, so this links the modules itself. The version is pinned, and a test holds the trees
 * to the wrapper's.
 */

import { interned, ParseFailure } from "../tree.js";
import type { TextEdit } from "./text-edit.js";

export const RUNTIME_FILE = "web-tree-sitter.wasm";

const PAGE_BYTES = 65_536;
const [INITIAL_PAGES, MAX_PAGES] = [512, 16_384];
/** Emscripten's layout: nothing below this address, then a module's data, the stack and the heap. */
const DATA_START = 1024;
const STACK_BYTES = 1 << 20;
/** The parser's buffer for text is 10 KiB. */
const CHUNK_CHARACTERS = 4096;

/**
 * The parser reports after every hundred steps, and sound code takes about one step a character. This bounds the search
 * for a way out of errors by a count, where a time limit would make results differ between machines.
 */
const reportsAllowedFor = (text: string): number => 200 + text.length / 4;

/** The bytes of data and the table entries that a module needs, from its `dylink.0` section. */
function needsOf(module: WebAssembly.Module): { bytes: number; entries: number } {
  const section = new Uint8Array(WebAssembly.Module.customSections(module, "dylink.0")[0]);
  let at = 1;
  const next = (): number => {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      value |= (section[at] & 0x7f) << shift;
      if (section[at++] < 0x80) return value;
    }
  };
  const [, bytes, , entries] = [next(), next(), next(), next()];
  return { bytes, entries };
}

const global = (value: number, mutable: boolean): WebAssembly.Global =>
  new WebAssembly.Global({ value: "i32", mutable }, value);

type Exports = Record<string, (...args: number[]) => number>;

const instantiate = (module: WebAssembly.Module, imports: object): Exports =>
  new WebAssembly.Instance(module, imports as WebAssembly.Imports).exports as Exports;

const abort = (): never => {
  throw new Error("the parser aborted");
};

/** Asked twice for every node, so an array holds the answers. */
function byId<T>(compute: (id: number) => T): (id: number) => T {
  const known: T[] = [];
  return (id) => {
    known[id] ??= compute(id);
    return known[id];
  };
}

export interface Grammar {
  readonly address: number;
  readonly symbolOf: (id: number) => { readonly type: string; readonly isNamed: boolean };
  readonly fieldOf: (id: number) => string;
}

/** What the runtime knows a node by. It holds for as long as its tree lives. */
export interface Handle {
  readonly id: number;
  readonly start: number;
  readonly alias: number;
}

export interface Child extends Handle {
  readonly end: number;
  readonly symbol: number;
  readonly field: number;
  readonly isLeaf: boolean;
}

export class Runtime {
  private readonly memory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum: MAX_PAGES });
  private readonly table: WebAssembly.Table;
  private readonly shared: object;
  private readonly c: Exports;
  private readonly parser: number;
  private readonly inputBuffer: number;
  /** Calls pass their node or cursor to one another in this buffer, counted in 32-bit words. */
  private readonly transfer: number;
  private words = new Int32Array(0);
  private text = "";
  private reportsLeft = 0;

  constructor(bytes: Uint8Array) {
    const module = new WebAssembly.Module(bytes);
    const needs = needsOf(module);
    const stackLow = (DATA_START + needs.bytes + 15) & ~15;
    const stackHigh = stackLow + STACK_BYTES;
    this.table = new WebAssembly.Table({ initial: needs.entries + 1, element: "anyfunc" });
    this.shared = {
      memory: this.memory,
      __indirect_function_table: this.table,
      __stack_pointer: global(stackHigh, true),
      abort,
      __assert_fail: abort,
    };
    this.c = instantiate(module, {
      env: {
        ...this.shared,
        __memory_base: global(DATA_START, false),
        __table_base: global(1, false),
        _abort_js: abort,
        emscripten_resize_heap: (size: number) => this.growTo(size >>> 0),
        tree_sitter_parse_callback: (buffer: number, index: number, _row: number, _column: number, count: number) =>
          this.supplyText(buffer, index, count),
        tree_sitter_progress_callback: () => --this.reportsLeft < 0,
        tree_sitter_query_progress_callback: abort,
        tree_sitter_log_callback: abort,
      },
      wasi_snapshot_preview1: { fd_write: abort, fd_seek: abort, fd_close: abort },
      "GOT.mem": {
        __stack_low: global(stackLow, true),
        __stack_high: global(stackHigh, true),
        __heap_base: global(stackHigh, true),
      },
    });
    this.c.__wasm_apply_data_relocs();
    this.c.__wasm_call_ctors();
    const answers = this.c.ts_init();
    this.transfer = answers >> 2;
    this.c.ts_parser_new_wasm();
    [this.parser, this.inputBuffer] = new Int32Array(this.memory.buffer, answers, 2);
  }

  load(bytes: Uint8Array): Grammar {
    const { c } = this;
    const module = new WebAssembly.Module(bytes);
    const needs = needsOf(module);
    const exports = instantiate(module, {
      env: {
        ...c,
        ...this.shared,
        __memory_base: global((c.calloc(needs.bytes + 16, 1) + 15) & ~15, false),
        __table_base: global(this.table.grow(needs.entries), false),
      },
    });
    exports.__wasm_apply_data_relocs?.();
    exports.__wasm_call_ctors?.();
    const address =
      exports[Object.keys(exports).find((name) => /^tree_sitter_(?!.*_external_scanner)/.test(name)) ?? ""]();
    return {
      address,
      symbolOf: byId((id) => ({
        type: this.stringAt(c.ts_language_symbol_name(address, id)),
        isNamed: c.ts_language_type_is_named_wasm(address, id) !== 0,
      })),
      fieldOf: byId((id) => (id === 0 ? "" : this.stringAt(c.ts_language_field_name_for_id(address, id)))),
    };
  }

  /** Gives the tree's address. It lives outside the garbage collector, until it is freed. */
  parse(
    grammar: Grammar,
    text: string,
    earlier?: { readonly tree: number; readonly edits: readonly TextEdit[] },
  ): number {
    const { c } = this;
    if (!c.ts_parser_set_language(this.parser, grammar.address)) throw new Error("the grammar is of another version");
    this.text = text;
    this.reportsLeft = reportsAllowedFor(text);
    const old = earlier ? this.edited(earlier.tree, earlier.edits) : 0;
    const tree = c.ts_parser_parse_wasm(this.parser, this.inputBuffer, old, 0, 0);
    this.free(old);
    if (tree === 0) throw new ParseFailure("it takes too many steps to parse");
    return tree;
  }

  /** A copy of a tree, which shares the nodes that the edits leave alone. */
  private edited(tree: number, edits: readonly TextEdit[]): number {
    const copy = this.c.ts_tree_copy(tree);
    for (const { start, oldEnd, newEnd } of edits) {
      const places = [start, oldEnd, newEnd];
      this.buffer.set(
        [...places.flatMap(({ row, column }) => [row, column]), ...places.map(({ offset }) => offset)],
        this.transfer,
      );
      this.c.ts_tree_edit_wasm(copy);
    }
    return copy;
  }

  free(tree: number): void {
    this.c.ts_tree_delete(tree);
  }

  rootOf(tree: number): Child {
    this.c.ts_tree_root_node_wasm(tree);
    return this.nodeInBuffer(tree, 0);
  }

  childrenOf(tree: number, node: Handle): Child[] {
    const { c, transfer } = this;
    const children: Child[] = [];
    this.pass(node);
    c.ts_tree_cursor_new_wasm(tree);
    for (
      let isThere = c.ts_tree_cursor_goto_first_child_wasm(tree);
      isThere;
      isThere = c.ts_tree_cursor_goto_next_sibling_wasm(tree)
    ) {
      const field = c.ts_tree_cursor_current_field_id_wasm(tree);
      // The node takes the cursor's place in the buffer.
      const { buffer } = this;
      const [id, stack, size, room] = [
        buffer[transfer],
        buffer[transfer + 1],
        buffer[transfer + 2],
        buffer[transfer + 3],
      ];
      c.ts_tree_cursor_current_node_wasm(tree);
      children.push(this.nodeInBuffer(tree, field));
      buffer[transfer] = id;
      buffer[transfer + 1] = stack;
      buffer[transfer + 2] = size;
      buffer[transfer + 3] = room;
    }
    c.ts_tree_cursor_delete_wasm(tree);
    return children;
  }

  hasError(tree: number, node: Handle): boolean {
    this.pass(node);
    return this.c.ts_node_has_error_wasm(tree) !== 0;
  }

  /** A view ends when the memory grows. */
  private get buffer(): Int32Array {
    if (this.words.length === 0) this.words = new Int32Array(this.memory.buffer);
    return this.words;
  }

  /** Rows and columns are never asked for, so they are left at 0. */
  private pass({ id, start, alias }: Handle): void {
    const { buffer, transfer } = this;
    buffer[transfer] = id;
    buffer[transfer + 1] = start;
    buffer[transfer + 2] = buffer[transfer + 3] = 0;
    buffer[transfer + 4] = alias;
  }

  private nodeInBuffer(tree: number, field: number): Child {
    const { c, buffer, transfer } = this;
    return {
      id: buffer[transfer],
      start: buffer[transfer + 1],
      alias: buffer[transfer + 4],
      end: c.ts_node_end_index_wasm(tree),
      symbol: c.ts_node_symbol_wasm(tree),
      field,
      isLeaf: c.ts_node_child_count_wasm(tree) === 0,
    };
  }

  private supplyText(buffer: number, index: number, count: number): void {
    const heap = Buffer.from(this.memory.buffer);
    heap.writeInt32LE(heap.write(this.text.slice(index, index + CHUNK_CHARACTERS), buffer, "utf16le") >> 1, count);
  }

  private growTo(size: number): boolean {
    const pages = this.memory.buffer.byteLength / PAGE_BYTES;
    const wanted = Math.min(MAX_PAGES, Math.max(2 * pages, Math.ceil(size / PAGE_BYTES)));
    this.memory.grow(wanted - pages);
    return wanted * PAGE_BYTES >= size;
  }

  private stringAt(address: number): string {
    const heap = Buffer.from(this.memory.buffer);
    return interned(heap.toString("utf8", address, heap.indexOf(0, address)));
  }
}
