(comment) @comment
(string) @string
[(template_string) (regex)] @verbatim
(template_substitution) @embedded
(number) @number
(parenthesized_expression) @grouping
(arrow_function parameters: (_) @grouping)
[(if_statement consequence: (statement_block) @grouping) (else_clause (statement_block) @grouping)
 (for_statement body: (statement_block) @grouping) (for_in_statement body: (statement_block) @grouping)
 (while_statement body: (statement_block) @grouping)]
";" @optional
(new_expression arguments: (_) @optional (#eq? @optional "()"))

[(statement_block) (class_body) (switch_body)] @list
[(switch_case ":" @head) (switch_default ":" @head)] @list
(switch_case value: (_) @key @unique)
[(arguments) (formal_parameters) (array) (object) (object_pattern) (array_pattern) (named_imports) (export_clause)] @separated

(import_statement (import_clause)) @import
(export_statement source: (_)) @import
(export_statement (export_clause) source: (_)) @unique
(import_specifier) @import
(export_specifier) @key @unordered @unique
(export_statement "default" @key @unique)
(program [(lexical_declaration (variable_declarator value: (call_expression function: (_) @_callee)))
          (variable_declaration (variable_declarator value: (call_expression function: (_) @_callee)))] @import
  (#eq? @_callee "require"))
[(function_declaration name: (_) @key) (generator_function_declaration name: (_) @key) (class_declaration name: (_) @key)
 (method_definition ["static" "get" "set"]? @key name: (_) @key) (pair key: (_) @key)] @unordered @unique
(pair_pattern key: (_) @key) @unordered
[(shorthand_property_identifier) (shorthand_property_identifier_pattern)] @key @unordered @unique
(lexical_declaration (variable_declarator name: (identifier) @key)) @unique
(lexical_declaration (variable_declarator value: [(arrow_function) (function_expression)])) @unordered
(expression_statement (call_expression function: (_) @_callee arguments: (arguments . (string) @key.part) @signature)
  (#match? @_callee "^(it|test|describe|context)(\\.\\w+)?$")) @unordered
(decorator) @decorator
[(formal_parameters (_) @last (#match? @last "^\\.\\.\\.")) (object_pattern (rest_pattern) @last) (array_pattern (rest_pattern) @last) (switch_default) @last]

;; Names
[(identifier) (shorthand_property_identifier) (shorthand_property_identifier_pattern)] @identifier
(shorthand_property_identifier) @shorthand
(shorthand_property_identifier_pattern) @shorthand.key
[(import_statement) (export_statement source: (_)) (variable_declarator value: [(call_expression) (member_expression)])] @imports
[(hash_bang_line) (expression_statement . (string))] @directive
(export_specifier alias: (_) @ignored)
(this) @self
(super) @super
[(string) (template_string) (regex) (number)] @builtin
(array) @collection
[(null) (undefined)] @null

[(statement_block) (for_statement) (for_in_statement) (catch_clause) (switch_body)] @scope
[(function_declaration) (generator_function_declaration) (function_expression) (generator_function) (arrow_function) (method_definition)] @scope.function
[(function_declaration) (generator_function_declaration) (function_expression) (generator_function)] @rebinds-self
[(class_body) (object)] @scope.type

[(function_declaration name: (_) @name) (generator_function_declaration name: (_) @name) (method_definition name: (_) @name)] @declaration.function @early
(method_definition "get") @property
"static" @static
(method_definition name: (_) @_name (#eq? @_name "constructor")) @constructor
[(function_expression name: (_) @name) (catch_clause parameter: (_) @pattern) (for_in_statement kind: _ left: (_) @pattern)] @declaration.inner
[(class_declaration name: (_) @name) (class)] @declaration.type
(variable_declarator name: (_) @pattern value: (_)? @value) @declaration.variable
(variable_declaration (variable_declarator) @hoisted @early)
(lexical_declaration "const" (variable_declarator) @constant)
(object [(pair key: (property_identifier) @name value: (_) @value) (shorthand_property_identifier) @name] @declaration.variable)
[(object (spread_element) @supplier) (computed_property_name) @supplier (pair key: (string) @supplier)]
(arrow_function parameter: (_) @name @declaration.parameter)
[(assignment_pattern right: (_) @expression) (object_assignment_pattern right: (_) @expression) (pair_pattern key: (_) @expression @member)]
(export_statement declaration: (_) @public)
(export_statement "default" declaration: (_) @default)

(member_expression object: (_) @receiver property: (_) @member) @access
[(call_expression function: (_) @callee) (new_expression constructor: (_) @callee)] @call
(new_expression) @construction
(arguments) @arguments
[(assignment_expression left: (_) @target) (augmented_assignment_expression left: (_) @target) (update_expression argument: (_) @target)]
(spread_element) @rest
(parenthesized_expression) @wrapper
(await_expression) @awaited @in-async
[(function_declaration "async") (generator_function_declaration "async") (function_expression "async") (generator_function "async")
 (arrow_function "async") (method_definition "async")] @async
[(break_statement) (continue_statement)] @in-loop
[(for_statement) (for_in_statement) (while_statement) (do_statement) (switch_statement) (labeled_statement)] @loop
(return_statement) @returns
(call_expression function: (_) @_callee (#match? @_callee "^(import|require)$")) @imports @conditional
(export_clause) @in-type
(object) @literal
(object_pattern) @unpacks
[(shorthand_property_identifier_pattern) @unpacked (pair_pattern key: (_) @unpacked)]
(for_in_statement operator: "of" right: (_) @iterated)
(subscript_expression) @indexed

; A statement that always runs one of its branches, and a loop with no condition.
(if_statement consequence: (_) @branch alternative: (else_clause (_) @branch)) @branches
(try_statement body: (_) @branch (catch_clause body: (_) @branch)?) @branches
((while_statement condition: (_) @_test) @endless (#match? @_test "^[(]true[)]$"))
