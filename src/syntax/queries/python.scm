(comment) @comment
(line_continuation) @optional
(string) @string
[(module (expression_statement (string) @prose)) (block (expression_statement (string) @prose))]
[(integer) (float)] @number
(parenthesized_expression) @grouping
(import_from_statement ["(" ")"] @optional)
(class_definition superclasses: (_) @optional (#eq? @optional "()"))

(block) @list
[(argument_list) (parameters) (list) (set) (tuple) (dictionary)] @separated
[(import_from_statement "import" @head) (future_import_statement "import" @head)] @separated

[(import_statement) (import_from_statement) (future_import_statement)] @import
[(import_from_statement name: (_) @import @unique) (future_import_statement name: (_) @import @unique)]
[(function_definition name: (_) @key) (class_definition name: (_) @key) (pair key: (_) @key)] @unordered @unique
(decorator (attribute attribute: (_) @key) (#match? @key "^(setter|getter|deleter)$"))
; Any other decorator may keep each function that it is given, as `overload` and `register` do.
((decorator) @repeatable
  (#not-match? @repeatable "^@(\\w+\\.)*(staticmethod|classmethod|\\w*property|abstractmethod|setter|getter|deleter|dataclass|fixture|mark)\\b"))
(keyword_argument name: (_) @key) @unique
(assignment left: (_) @_name right: [(list (string) @key @unordered @unique) (tuple (string) @key @unordered @unique)] (#eq? @_name "__all__"))
(decorator) @decorator
[(argument_list [(keyword_argument) (dictionary_splat)] @late) (parameters (dictionary_splat_pattern) @last)]
((parameters [(default_parameter) (typed_default_parameter)] @late) @_all (#not-match? @_all "[(,]\\s*(\\*[^*]|/)"))
((case_clause) @last (#match? @last "^case\\s+_\\s*:"))
[(module (expression_statement (string)) @first) (block (expression_statement (string)) @first)]

;; Names
(identifier) @identifier
[(import_statement) (import_from_statement)] @imports
(block [(import_statement) (import_from_statement)] @conditional)
(future_import_statement) @ignored @directive
(module [(expression_statement . (string)) @directive ((comment) @directive (#match? @directive "^#(!|.*coding[:=])"))])
(call function: (identifier) @_name (#eq? @_name "super")) @super
[(string) (integer)] @builtin
[(list) (dictionary) (set) (tuple) (list_comprehension) (dictionary_comprehension) (set_comprehension)] @collection
(none) @null
; These declare names that are only known when the program runs.
(call function: (identifier) @_name (#match? @_name "^(setattr|globals|vars|exec)$")) @supplier
(attribute attribute: (_) @_name (#eq? @_name "__dict__")) @supplier

[(function_definition) (lambda)] @scope.function
(class_definition body: (_) @scope.type @deferred)
[(list_comprehension) (dictionary_comprehension) (set_comprehension) (generator_expression)] @scope

(function_definition name: (_) @name return_type: (_)? @type) @declaration.function
(function_definition name: (_) @_name (#eq? @_name "__init__")) @constructor
(class_definition name: (_) @name superclasses: (argument_list [(identifier) (attribute) (subscript) (call)] @supertype)?) @declaration.type
(decorated_definition (decorator) @_decorator definition: (_) @wrapped (#not-match? @_decorator "^@(static|class)method"))
(decorated_definition (decorator) @_decorator definition: (_) @static (#eq? @_decorator "@staticmethod"))
(class_definition superclasses: (argument_list (keyword_argument))) @wrapped
(decorated_definition (decorator) @_decorator definition: (_) @property (#match? @_decorator "property"))
[(assignment left: (_) @pattern type: (_)? @type right: (_)? @value) (for_statement left: (_) @pattern)
 (as_pattern alias: (_) @pattern) (named_expression name: (_) @pattern)] @declaration.variable @hoisted
(for_in_clause left: (_) @pattern) @declaration.variable
[(global_statement (identifier) @outer @target) (nonlocal_statement (identifier) @outer)]
[(parameters (_) @pattern @declaration.parameter) (lambda_parameters (_) @pattern @declaration.parameter)]
(parameters . [(identifier) (typed_parameter)] @self-parameter)
[(positional_separator) (keyword_separator)] @not-an-argument
(augmented_assignment left: (_) @target)
[(typed_parameter type: (_) @type @expression) (typed_default_parameter type: (_) @type @expression)]
[(default_parameter value: (_) @expression) (typed_default_parameter value: (_) @expression)] @optional-parameter
[(list_splat_pattern) (dictionary_splat_pattern) (typed_parameter [(list_splat_pattern) (dictionary_splat_pattern)])
 (list_splat) (dictionary_splat)] @rest

(attribute object: (_) @receiver attribute: (_) @member) @access
(subscript) @expression @indexed
[(for_statement right: (_) @iterated) (for_in_clause right: (_) @iterated)]
[(type (binary_operator "|") @union) (union_type) @union]
(assignment left: [(attribute) @assigned (pattern_list (attribute) @assigned)])
(call function: (_) @callee arguments: (argument_list)? @arguments) @call
(keyword_argument name: (_) @keyword)
(generic_type) @generic
[(type) (parenthesized_expression)] @wrapper
(await) @awaited @in-async
(function_definition "async") @async
[(break_statement) (continue_statement)] @in-loop
[(for_statement) (while_statement)] @loop
; A bare name in a pattern captures.
([(case_pattern (dotted_name) @pattern @declaration.variable @hoisted) (keyword_pattern (dotted_name) @pattern @declaration.variable @hoisted)]
 (#not-match? @pattern "\\."))
[(splat_pattern (identifier) @pattern @declaration.variable @hoisted) (case_pattern (as_pattern (identifier) @pattern @declaration.variable @hoisted))]
(class_pattern . (dotted_name) @receiver @wrapper) @unpacks
(class_pattern (dotted_name (identifier) @member .) @_name (#match? @_name "\\."))
(keyword_pattern . (identifier) @member @unpacked)
(function_definition type_parameters: (_ (type (identifier) @name @declaration.variable)))
(return_statement) @returns
(call function: (_) @_name (#match? @_name "^(importlib\\.)?import_module$")) @imports @conditional
(if_statement condition: (_) @_name consequence: (block (_) @type-only) (#match? @_name "TYPE_CHECKING$"))
(type) @in-type
(parameters [(keyword_separator) (list_splat_pattern)] @ends-positional)
(decorated_definition (decorator) @_decorator definition: (_) @accessor (#match? @_decorator "^@\\w+\\.(setter|deleter)$"))
(decorated_definition (decorator) @_decorator definition: (_) @abstract (#match? @_decorator "^@(abc\\.)?abstractmethod$"))
(class_definition superclasses: (_) @_bases (#match? @_bases "\\b(ABC|ABCMeta|Protocol)\\b")) @abstract
(decorated_definition (decorator) @_decorator definition: (_) @record (#match? @_decorator "^@(dataclasses\\.)?dataclass\\b(?!.*init)"))
(class_definition superclasses: (_) @_bases (#match? @_bases "^\\((typing\\.)?NamedTuple\\)$")) @record
; pytest fills the parameters of tests and fixtures by name, unless a decorator does.
(decorated_definition (decorator) @_decorator
  definition: (function_definition parameters: (_ [(identifier) @injected (typed_parameter . (identifier) @injected)]?)) @fixture
  (#match? @_decorator "^@(pytest\\w*\\.)?fixture\\b(?!.*name)"))
(function_definition name: (_) @_name parameters: (_ [(identifier) @injected (typed_parameter . (identifier) @injected)]) (#match? @_name "^test"))

; A statement that always runs one of its branches, and a loop with no condition.
(if_statement consequence: (_) @branch (elif_clause consequence: (_) @branch)? (else_clause body: (_) @branch)) @branches
(try_statement body: (_) @branch (except_clause (block) @branch)?) @branches
((while_statement condition: (_) @_test) @endless (#match? @_test "^True$"))
