(comment) @comment
[(interpreted_string_literal) (raw_string_literal) (rune_literal)] @verbatim
(parenthesized_expression) @grouping
";" @optional

[(statement_list) (field_declaration_list) (interface_type) (import_spec_list) (var_spec_list) (const_declaration)] @list
[(argument_list) (parameter_list) (literal_value)] @separated

[(import_declaration) (import_spec)] @import
[(function_declaration name: (_) @key) (type_declaration (type_spec name: (_) @key)) (method_elem name: (_) @key)] @unordered @unique
(function_declaration name: (_) @_name (#eq? @_name "init")) @repeatable @effect
(method_declaration receiver: (parameter_list (parameter_declaration type: (_) @key.part)) @signature name: (_) @key) @unordered @unique
(method_declaration name: (_) @_name (#eq? @_name "_")) @repeatable
(keyed_element key: (_) @key) @unordered @unique
([(field_declaration name: (_) @key) (const_spec name: (_) @key) (var_spec name: (_) @key)] @unique (#not-match? @key "^_$"))
(short_var_declaration left: (expression_list) @key (#match? @key "^\\w+$")) @unique
(variadic_parameter_declaration) @last
((expression_statement) @last (#match? @last "^panic\\("))

;; Names
[(identifier) (type_identifier) (package_identifier)] @identifier
(package_clause (_) @package) @directive
(import_declaration) @imports
(interpreted_string_literal) @builtin
((type_identifier) @builtin @ignored (#match? @builtin "^(string|bool|byte|rune|error|u?int\\d*|float\\d+)$"))
[(slice_type element: (_) @inner) (map_type value: (_) @inner) (array_type element: (_) @inner)] @array
(index_expression) @indexed
(range_clause right: (_) @iterated) @indexes
(type_spec type: (interface_type)) @interface
(method_elem) @abstract
(nil) @null

[(block) (if_statement) (for_statement) (expression_switch_statement) (type_switch_statement) (expression_case) (type_case)
 (default_case) (communication_case)] @scope
[(function_declaration) (method_declaration) (func_literal) (function_type) (method_elem)] @scope.function
[(field_declaration_list) (interface_type)] @scope.type

[(function_declaration name: (_) @name result: (_)? @type) (method_declaration name: (_) @name result: (_)? @type)
 (method_elem name: (_) @name result: (_)? @type)] @declaration.function
(method_declaration receiver: (parameter_list (parameter_declaration type: (_) @owner)))
[(type_spec name: (_) @name) (type_alias name: (_) @name type: (_) @supertype)] @declaration.type
[(field_declaration !name type: (_) @supertype) (interface_type (type_elem (_) @supertype))]
[(field_declaration name: (_) @name type: (_) @type) (var_spec name: (_) @name type: (_)? @type value: (_)? @value)
 (const_spec name: (_) @name) (short_var_declaration left: (_) @pattern right: (_) @value) (range_clause left: (_) @pattern ":=")
 (receive_statement left: (_) @pattern ":=") (type_parameter_declaration name: (_) @name)] @declaration.variable
(type_switch_statement alias: (_) @pattern) @declaration.inner
[(parameter_declaration name: (_)? @name type: (_) @type) (variadic_parameter_declaration name: (_)? @name)] @declaration.parameter
[(method_declaration [receiver: (parameter_list (_) @not-an-argument) result: (parameter_list (_) @not-an-argument)])
 (function_declaration result: (parameter_list (_) @not-an-argument)) (method_elem result: (parameter_list (_) @not-an-argument))]
[(variadic_parameter_declaration) (variadic_argument)] @rest
; One call may give all of another's arguments.
(argument_list . (call_expression) @rest)

[(selector_expression operand: (_) @receiver field: (_) @member) (qualified_type package: (_) @receiver name: (_) @member)] @access
[(call_expression function: (_) @callee arguments: (_) @arguments) (composite_literal type: (_) @callee)] @call
(composite_literal) @construction
[(assignment_statement left: (expression_list (_) @target)) (inc_statement (_) @target) (dec_statement (_) @target)]
(keyed_element key: (literal_element (identifier) @keyword))
(composite_literal type: (map_type) body: (literal_value (keyed_element key: (literal_element (identifier) @plain))))
(literal_element (literal_value) @call @unnamed)
(generic_type) @generic
[(pointer_type) (parenthesized_expression) (unary_expression)] @wrapper
[(function_declaration result: (parameter_list) @tuple) (method_declaration result: (parameter_list) @tuple)
 (method_elem result: (parameter_list) @tuple)]
(expression_list) @tuple
(type_assertion_expression type: (_) @inner) @wrapper
[(break_statement) (continue_statement)] @in-loop
[(for_statement) (expression_switch_statement) (type_switch_statement) (select_statement)] @loop
(return_statement) @returns

; A statement that always runs one of its branches.
(if_statement consequence: (_) @branch alternative: (_) @branch) @branches
