/** The names that a language supplies by itself. Code that uses one may work although the project declares none. */
const anyOf = (names: string): RegExp => new RegExp(`^(?:${names.trim().split(/\s+/).join("|")})$`);

export interface BuiltIns {
  /** Its commonest words that nothing can be named, which are not worth looking up. */
  readonly keywords: RegExp;
  /** These need no import. */
  readonly names: RegExp;
  /** Any object may have these. */
  readonly members?: RegExp;
  /** Members of the language's own strings and collections, which a value of unknown type most likely is. */
  readonly common?: RegExp;
  readonly containers?: Containers;
}

/** The standard library's generic types, through which a value of the project's keeps its type. */
export interface Containers {
  /** Their first argument is their elements' type. */
  readonly lists: RegExp;
  /** Their last argument is what indexing gives. */
  readonly maps?: RegExp;
  /** They have the members of their first argument. */
  readonly transparent?: RegExp;
  /** Their first argument is what `->` reaches. */
  readonly pointers?: RegExp;
  /** Functions whose argument has their first argument as its type. */
  readonly components?: RegExp;
  /** Methods that give an element. */
  readonly accessors?: RegExp;
  /** Methods that give the same elements again. */
  readonly filters?: RegExp;
  /** Methods that call a function with each element of a list. */
  readonly visitors?: RegExp;
}

/** A file of the project with one of these names may not be what an import of that name loads. */
export const STANDARD_MODULES = {
  node: anyOf(`assert(?:/strict)? async_hooks buffer child_process cluster console constants crypto dgram diagnostics_channel
      (?:dns|fs|inspector|readline|stream|timers)(?:/promises)? domain events http http2 https module net os path(?:/posix|/win32)?
      perf_hooks process punycode querystring repl stream/(?:web|consumers) string_decoder tls trace_events tty url util(?:/types)?
      v8 vm wasi worker_threads zlib`),
  python:
    anyOf(`abc argparse array ast asyncio atexit base64 binascii bisect builtins bz2 calendar cmath cmd code codecs
      collections concurrent configparser contextlib contextvars copy csv ctypes curses dataclasses datetime dbm decimal difflib
      dis doctest email encodings enum errno fcntl filecmp fileinput fnmatch fractions ftplib functools gc getopt getpass gettext
      glob graphlib gzip hashlib heapq hmac html http imaplib importlib inspect io ipaddress itertools json keyword linecache
      locale logging lzma mailbox marshal math mimetypes mmap multiprocessing numbers operator optparse os pathlib pdb pickle
      pkgutil platform plistlib pprint profile pwd queue random re reprlib resource runpy sched secrets select selectors shelve
      shlex shutil signal site smtplib socket socketserver sqlite3 ssl stat statistics string struct subprocess sys sysconfig
      syslog tarfile tempfile textwrap threading time timeit tkinter token tokenize tomllib trace traceback tty types typing
      unicodedata unittest urllib uuid venv warnings wave weakref webbrowser wsgiref xml xmlrpc zipfile zlib zoneinfo`),
};

export const BUILT_IN = {
  java: {
    keywords: anyOf(`break case catch class continue else enum extends false final finally for if implements import
      int interface null package private protected public return static super switch this throw
      throws true try void while`),
    common: anyOf(`add addAll append charAt clear close contains containsKey entrySet get getKey getMessage
      getName getValue hasNext indexOf isEmpty iterator keySet length next put putAll remove replace
      size split startsWith stream substring toArray trim values`),
    names: anyOf(String.raw`Object String\w* CharSequence Class\w* Enum Record Void Boolean Byte Character Double Float
      Integer Long Short Number Math System Runtime\w* Process\w* Thread\w* Runnable Comparable Iterable Appendable
      Cloneable AutoCloseable Package Module StackTraceElement Override Deprecated SuppressWarnings SafeVarargs
      FunctionalInterface Throwable Exception \w*Error var javax? org com net io
      (?:Illegal\w+|NullPointer|UnsupportedOperation|Interrupted|NumberFormat|Arithmetic|\w*IndexOutOfBounds|NoSuch(?:Method|Field)|Security|Instantiation|CloneNotSupported)Exception`),
    members: anyOf("toString equals hashCode getClass clone finalize wait notify notifyAll"),
    containers: {
      lists: anyOf(
        "(?:Array|Linked)?List (?:Hash|Tree|LinkedHash)?Set Collection Iterable Iterator (?:Array)?Deque Queue Stream Optional Supplier",
      ),
      maps: anyOf("(?:Hash|Tree|LinkedHash|Concurrent(?:Hash)?)?Map"),
      accessors: anyOf("get getFirst getLast getOrDefault next peek poll orElse orElseThrow"),
      filters: anyOf("values stream iterator filter sorted distinct limit toList findFirst findAny"),
      visitors: anyOf("forEach map mapTo(?:Int|Long|Double) flatMap filter (?:any|all|none)Match removeIf ifPresent"),
    },
  },
  kotlin: {
    keywords: anyOf(`break class continue else false for if in interface null package return super this throw true
      try var while`),
    common: anyOf(`add clear close contains filter first forEach get isEmpty keys last length map put remove size
      split trim values`),
    names: anyOf(
      String.raw`Any Unit Nothing U?(?:Int|Long|Short|Byte) Float Double Boolean Char\w* Number String\w* \w*Array (?:Mutable|Array|Hash|LinkedHash)?(?:List|Set|Map|Collection|Iterable|Iterator) Sequence Pair Triple Result Regex Comparable Enum Lazy Throwable \w*(?:Exception|Error) System Math Thread Suppress Deprecated Jvm\w+ Throws (?:\w+(?:Of|OfNotNull)|empty\w+|build\w+) print(?:ln)? require\w* check\w* error assert TODO run with let also apply use lazy repeat synchronized to kotlin javax?`,
    ),
    members: anyOf(String.raw`toString equals hashCode component\d+ let also apply run to takeIf takeUnless`),
    containers: {
      lists: anyOf("(?:Mutable)?(?:List|Set|Collection|Iterable) ArrayList Array Sequence"),
      maps: anyOf("(?:Mutable|Hash)?Map"),
      accessors: anyOf("get getValue (?:first|last|single)(?:OrNull)? find"),
      filters: anyOf("filter sorted sortedBy toList asSequence"),
    },
  },
  scala: {
    keywords: anyOf(`case catch class def else extends false final finally for if import null package private
      protected return super this throw true try var while`),
    common: anyOf(`apply contains exists filter find flatMap foreach get getOrElse head isEmpty keys last length
      map mkString size tail toList values`),
    names: anyOf(
      String.raw`Any\w* Unit Nothing Null Int Long Short Byte Float Double Boolean Char String\w* Array List Nil Seq IndexedSeq Vector Set Map Iterable Iterator LazyList Range Option Some None Either Left Right Ordering Ordered Big(?:Int|Decimal) Product Tuple\d* \w*Function\d* Throwable \w*(?:Exception|Error) System Math Thread print(?:ln|f)? require assert assume identity implicitly summon locally classOf scala javax?`,
    ),
    members: anyOf("toString equals hashCode getClass apply unapply (?:is|as)InstanceOf eq ne synchronized"),
    containers: {
      lists: anyOf("List Seq IndexedSeq Vector Set Array Iterable Iterator Option"),
      accessors: anyOf("head last get"),
      filters: anyOf("filter filterNot tail toList toSeq headOption find"),
      visitors: anyOf("map flatMap foreach filter filterNot exists forall find"),
    },
  },
  ecmascript: {
    keywords: anyOf(`await break case class const continue else enum export extends false for function if implements
      import in interface let null private protected public return static super switch this throw
      true try undefined var void while`),
    common: anyOf(`add at catch charAt clear concat delete endsWith entries every filter finally find findIndex
      flat flatMap forEach get has includes indexOf join keys map match message pop push reduce
      replace reverse set shift size slice some sort splice split stack startsWith substring test
      then toLowerCase toUpperCase trim unshift values`),
    names: anyOf(String.raw`Object Function Array\w* String Number Boolean Symbol BigInt Date RegExp \w*Error Math JSON
      Promise Proxy Reflect Intl (?:Weak)?(?:Map|Set|Ref) \w+\d+Array Buffer URL\w* Blob File Headers Request Response
      FormData Abort\w+ Text(?:En|De)coder Event\w* CustomEvent Message\w+ WebSocket Worker \w+Stream Node Element Text
      Comment Document\w* Window HTML\w+ Image Range Location Storage Notification Record Partial Required Readonly\w*
      Pick Omit Exclude Extract NonNullable ReturnType Parameters Awaited Iterable\w* Iterator globalThis global window
      self document navigator location history name event top parent origin status open close console process
      performance crypto fetch atob btoa structuredClone queueMicrotask (?:set|clear)(?:Timeout|Interval|Immediate)
      requestAnimationFrame parse(?:Int|Float) is(?:NaN|Finite) (?:en|de)codeURI\w* (?:un)?escape require module exports
      __dirname __filename describe it test expect jest vi (?:before|after)(?:Each|All)?`),
    members: anyOf("toString valueOf constructor hasOwnProperty toLocaleString name length call apply bind prototype"),
    containers: {
      lists: anyOf("(?:Readonly)?(?:Array|Set) Iterable"),
      maps: anyOf("(?:Readonly|Weak)?Map Record"),
      transparent: anyOf("Readonly NonNullable"),
      components: anyOf("FC FunctionComponent"),
      accessors: anyOf("get at pop shift find findLast"),
      filters: anyOf("values filter slice sort toSorted reverse toReversed"),
      visitors: anyOf("forEach map flatMap filter find findLast findIndex some every"),
    },
  },
  python: {
    keywords: anyOf(`async await break class continue def elif else False finally for if import in None return self
      True try while`),
    common: anyOf(`add append clear close copy count decode difference discard encode endswith extend find flush
      format get index insert intersection items join keys lower lstrip pop popitem read readline
      remove replace reverse rstrip setdefault sort split splitlines startswith strip union update
      upper values write`),
    names: anyOf(String.raw`__\w+__ \w*(?:Error|Exception|Warning) NotImplemented Ellipsis Stop\w*Iteration
      KeyboardInterrupt SystemExit GeneratorExit ExceptionGroup abs aiter anext all any ascii bin bool breakpoint bytes
      bytearray callable chr classmethod compile complex delattr dict dir divmod enumerate eval exec exit filter float
      format frozenset getattr globals hasattr hash help hex id input int isinstance issubclass iter len list locals map
      max memoryview min next object oct open ord pow print property range repr reversed round set setattr slice sorted
      staticmethod str sum super tuple type vars zip`),
    members: anyOf(String.raw`__\w+__`),
    containers: {
      lists: anyOf("[Ll]ist [Ss]et frozenset (?:Mutable)?Sequence Itera(?:ble|tor) Collection deque"),
      maps: anyOf("[Dd]ict (?:Mutable)?Mapping defaultdict"),
      transparent: anyOf("Optional Final ClassVar Annotated"),
      accessors: anyOf("get pop popleft"),
      filters: anyOf("values copy"),
    },
  },
  go: {
    keywords: anyOf(`break case const continue else false for func if import int interface nil package return struct
      switch true var`),
    common: anyOf(`Close Error Len Lock Read String Unlock Write`),
    names: anyOf(String.raw`any append bool byte cap clear close comparable complex\d* copy delete error float\d+ imag
      u?int\d* uintptr len make max min new panic print println real recover rune string`),
  },
  rust: {
    keywords: anyOf(`async await break const continue else enum false fn for if impl in let mut pub return self
      static struct super true while`),
    common: anyOf(`as_ref as_str collect contains expect extend filter get insert into_iter is_empty is_none
      is_some iter len map next ok pop push remove unwrap`),
    names: anyOf(String.raw`Option Some None Result Ok Err String Vec Box Copy Clone Default Drop Fn\w* (?:Try)?From\w*
      (?:Try)?Into\w* \w*Iterator Extend Send Sync Sized Unpin To\w+ As(?:Ref|Mut) (?:Partial)?(?:Eq|Ord) drop std core
      alloc vec format e?print(?:ln)? write(?:ln)? panic (?:debug_)?assert\w* matches todo unreachable unimplemented`),
    members: anyOf(
      "clone default eq ne cmp partial_cmp fmt hash from into try_from try_into to_string to_owned borrow",
    ),
    containers: {
      lists: anyOf("Vec VecDeque (?:Hash|BTree)Set Option Result"),
      maps: anyOf("(?:Hash|BTree)Map"),
      transparent: anyOf("Box Rc Arc"),
      accessors: anyOf("unwrap expect"),
      filters: anyOf("values iter iter_mut into_iter as_ref as_mut first last get get_mut pop filter"),
      visitors: anyOf("map filter for_each any all find filter_map"),
    },
  },
  c: {
    keywords:
      anyOf(`break case char const continue do else enum false for goto if int return sizeof static struct switch true typedef
      unsigned void while`),
    common: anyOf(`at back begin c_str clear data emplace_back empty end erase find first front get insert length
      push_back reset second size`),
    names:
      anyOf(String.raw`(?:str|mem|wcs|wmem)[a-z]+(?:_[rs])? is(?:al\w+|blank|cntrl|x?digit|graph|lower|print|punct|space|upper|nan|inf)
      to(?:low|upp)er v?(?:f|s|sn|as|d)?(?:print|scan)f f(?:open|close|read|write|flush|seek|tell|gets|getc|puts|putc|eof|error)
      (?:get|put)(?:c|char|s|line|env) (?:m|c|re)alloc free abort exit atexit ato[ifl] qsort bsearch s?rand(?:om)? l*abs
      (?:a?sin|a?cos|a?tan2?|exp|log\d*|pow|sqrt|ceil|floor|round|trunc|fabs|fmod|fmin|fmax|hypot)[fl]? remove rename perror
      (?:mk|gm|local|diff|c|asc)?time clock signal raise system assert errno std(?:in|out|err) va_\w+ bool true false
      NULL EOF FILE E[A-Z]+ SIG[A-Z]+ [A-Z\d]+_M(?:AX|IN) M_PI s?size_t u?int\w+_t ptrdiff_t time_t offsetof __\w+ std`),
    containers: {
      lists: anyOf("vector list deque array span set"),
      maps: anyOf("(?:unordered_)?map"),
      pointers: anyOf("(?:unique|shared)_ptr optional"),
      accessors: anyOf("at front back"),
    },
  },
  cSharp: {
    keywords: anyOf(`break case catch class const continue else enum false finally for if in int interface null
      private protected public return static struct switch this throw true try void while`),
    common: anyOf(`Add Any Clear Contains ContainsKey Count Dispose First Key Length Remove Select Split ToArray
      ToList Trim Value Values Where`),
    names:
      anyOf(String.raw`Object String\w* Math Console Convert Array Enum Tuple Type Guid Random Uri Version Index Range
      Date\w+ Time\w+ \w*Exception Attribute Action Func Lazy Nullable Span Memory EventArgs EventHandler I?List
      I?Dictionary HashSet Queue Stack KeyValuePair I?Enumera\w+ I(?:Collection|Disposable|Comparable|Equatable) IReadOnly\w+
      Task ValueTask Thread Timer Lock Cancellation\w+ File Path Directory \w*Stream\w* Http\w+ System nameof value`),
    members: anyOf("ToString Equals GetHashCode GetType MemberwiseClone ReferenceEquals Deconstruct"),
    containers: {
      lists: anyOf("I?List IEnumerable I(?:ReadOnly)?Collection IReadOnlyList HashSet Queue Stack"),
      maps: anyOf("I?Dictionary IReadOnlyDictionary"),
      accessors: anyOf("(?:First|Last|Single)(?:OrDefault)? Find Peek Pop Dequeue"),
      filters: anyOf("Where OrderBy(?:Descending)? ToList ToArray Take Skip"),
      visitors: anyOf(
        "Where Select SelectMany Any All Count Sum Min Max ForEach OrderBy(?:Descending)? GroupBy (?:First|Last|Single)(?:OrDefault)?",
      ),
    },
  },
  ruby: {
    keywords: anyOf("break case class def else false for if in nil return self super true while"),
    common:
      anyOf(String.raw`call count delete each empty\? fetch find first include\? join keys last length map merge push
      reject select size sort split strip to_a to_h to_i to_sym values`),
    names: anyOf(String.raw`Object Kernel Class Module String Symbol Integer Float Array Hash Range Set Struct Data Time
      Date\w* Regexp Proc File Dir IO Math Process Thread Mutex Queue Random Comparable Enumera\w+ \w*Error Exception
      Logger JSON URI ENV ARGV puts print p pp raise fail require\w* load loop lambda proc format s?printf sleep rand
      open system exit abort warn catch throw caller select test gets binding block_given\?`),
    members: anyOf(String.raw`to_s inspect hash eql\? equal\? nil\? is_a\? kind_of\? respond_to\? class dup clone freeze
      frozen\? tap then itself send public_send methods? display object_id extend name new instance_\w+\??`),
  },
  php: {
    keywords: anyOf("else false function if null return this true"),
    names: anyOf(String.raw`(?:str|array_|mb_|is_|preg_|file|json_|date|url|html|ob_|random_|ctype_)\w* count in_array
      implode explode [lr]?trim substr\w* s?printf min max abs round floor ceil range sort time hash md5 header log`),
  },
} satisfies Record<string, BuiltIns>;

/** What the standard headers of C and C++ declare, where a name is not just its header's. */
export const STANDARD_NAMES: Readonly<Record<string, RegExp | undefined>> = {
  assert: anyOf("assert"),
  ctype: anyOf(String.raw`is(?:al\w+|blank|cntrl|x?digit|graph|lower|print|punct|space|upper) to(?:low|upp)er`),
  errno: anyOf("errno E(?!OF$)[A-Z]+"),
  limits: anyOf("(?:U?(?:CHAR|SHRT|INT|L?LONG))_M(?:AX|IN) numeric_limits"),
  math: anyOf(
    String.raw`(?:a?sin|a?cos|a?tan2?|exp|log\d*|pow|sqrt|ceil|floor|round|trunc|fabs|fmod|fmin|fmax|hypot)[fl]? isnan isinf M_PI`,
  ),
  stdarg: anyOf(String.raw`va_\w+`),
  stdbool: anyOf("bool true false"),
  stdint: anyOf(String.raw`u?int\w+_t U?INT\d+_M(?:AX|IN) SIZE_MAX`),
  stdio: anyOf(
    "v?(?:f|s|sn)?(?:print|scan)f f(?:open|close|read|write|flush|seek|tell|gets|getc|puts|putc|eof|error) (?:get|put)(?:c|char|s) perror std(?:in|out|err) FILE EOF",
  ),
  stdlib: anyOf("(?:m|c|re)alloc free abort exit atexit ato[ifl] strto[a-z]+ qsort bsearch s?rand l*abs getenv"),
  string: anyOf("(?:str|mem)(?!to[dflu])[a-z]+ to_string sto[ifdl]"),
  time: anyOf("(?:mk|gm|local|diff|c|asc|strf)?time clock time_t"),
  algorithm: anyOf(
    "(?:stable_)?sort (?:find|count|copy|remove)(?:_if)? (?:min|max)(?:_element)? clamp reverse transform (?:all|any|none)_of",
  ),
  iostream: anyOf("cin cout cerr endl"),
  memory: anyOf("(?:unique|shared|weak)_ptr make_(?:unique|shared)"),
  numeric: anyOf("accumulate iota reduce"),
  sstream: anyOf("[io]?stringstream"),
  stdexcept: anyOf("(?:runtime|logic)_error invalid_argument out_of_range"),
};
