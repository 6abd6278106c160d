(comment) @comment
((string) @string (#not-match? @string "\\\\|#\\{"))
[(string) (heredoc_body) (regex)] @verbatim

[(body_statement) (block_body) (then) (else)] @list
[(argument_list) (method_parameters) (array) (hash)] @separated

(call !receiver method: (_) @_name (#match? @_name "^require(_relative)?$")) @import
(hash (pair key: (_) @key) @unordered @unique)
[(method name: (_) @key) (singleton_method object: (_) @key name: (_) @key)] @unordered @unique
[(class name: (_) @key) (module name: (_) @key)] @unordered
(call method: (_) @_name arguments: (argument_list . (string) @key.part) @signature block: (_)
  (#match? @_name "^(it|test|describe|context|specify)$")) @unordered
((call !receiver) @last (#match? @last "^raise\\b"))
(body_statement (identifier) @section (#match? @section "^(private|protected|public|module_function)$"))
(pair key: [(simple_symbol) (hash_key_symbol)] @key.word)

;; Names
[(identifier) (constant)] @identifier
[(instance_variable) (class_variable)] @member @of-self
(self) @self
[(string) (integer) (simple_symbol) (regex)] @builtin
[(array) (hash)] @collection
(nil) @null
; A call in a class's body may define methods.
([(class body: (_ (call method: (_) @_name !block) @supplier)) (module body: (_ (call method: (_) @_name !block) @supplier))]
  (#not-match? @_name "^(attr_(reader|writer|accessor)|include|extend|prepend|private\\w*|protected|public|require\\w*)$"))
(call method: (_) @_name (#match? @_name "^(define_method|instance_variable_set|(class|module)_eval)$")) @supplier
; A block may be run on any object.
[(block) (do_block)] @rebinds-self

[(method) (singleton_method)] @scope.function
[(block) (do_block) (lambda)] @scope
[(class body: (_) @scope.type) (module body: (_) @scope.type)]

[(method name: (_) @name) (singleton_method name: (_) @name) (alias name: (_) @name)] @declaration.function
(method name: (_) @_name (#eq? @_name "initialize")) @constructor
[(class name: [(constant) @name (scope_resolution name: (_) @name)]) (module name: [(constant) @name (scope_resolution name: (_) @name)])] @declaration.type
(superclass (_) @supertype)
(call !receiver method: (_) @_name arguments: (argument_list (_) @supertype) (#match? @_name "^(include|extend|prepend)$"))
(call !receiver method: (_) @_name arguments: (argument_list (simple_symbol) @name @symbol @declaration.variable)
  (#match? @_name "^(attr_(reader|writer|accessor)|alias_method|define_method)$"))
[(assignment left: (_) @pattern right: (_) @value) (operator_assignment left: (identifier) @pattern) (for pattern: (_) @pattern)
 (exception_variable (_) @pattern)] @declaration.variable @hoisted
[(call) (element_reference)] @expression
[(assignment left: [(instance_variable) (class_variable)] @assigned) (operator_assignment left: (instance_variable) @assigned)]
[(method_parameters (_) @pattern @declaration.parameter) (block_parameters (_) @pattern @declaration.parameter)
 (lambda_parameters (_) @pattern @declaration.parameter)]
[(optional_parameter value: (_) @expression) (keyword_parameter value: (_) @expression)] @optional-parameter
[(splat_parameter) (hash_splat_parameter) (splat_argument) (hash_splat_argument) (block_argument) (forward_argument) (forward_parameter)] @rest
(block_parameter) @not-an-argument

[(call receiver: (_) @receiver method: (_) @member) (scope_resolution scope: (_) @receiver name: (_) @member)] @access
(call method: (_) @callee arguments: (_)? @arguments) @call
(call receiver: (_) @callee method: (_) @_name @ignored (#eq? @_name "new")) @construction
(argument_list (pair key: (hash_key_symbol) @keyword))
((pair key: (_) @_key) @rest (#not-match? @_key "^\\w+$"))
(call method: (_) @_name arguments: (argument_list . (simple_symbol) @words)
  (#match? @_name "^(method|send|public_send|private|protected|private_class_method|module_function)$"))
(parenthesized_statements) @wrapper
(call !receiver method: (_) @_name (#match? @_name "^require(_relative)?$")) @imports
[(then (call) @conditional) (else (call) @conditional) (begin (call) @conditional) (if_modifier (call) @conditional) (unless_modifier (call) @conditional)]
((comment) @directive (#match? @directive "^#(!|.*(coding|frozen_string_literal|typed):)"))
(keyword_parameter) @named-only
