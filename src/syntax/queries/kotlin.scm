[(line_comment) (block_comment)] @comment
[(string_literal) (multiline_string_literal) (character_literal)] @verbatim
(interpolation) @embedded
(parenthesized_expression) @grouping
";" @optional

[(class_body) (block)] @list
(lambda_literal "->"? @head) @list
(when_expression "{" @head) @list
(value_arguments) @separated
(class_parameters) @separated
(function_value_parameters [(parameter [(user_type) (nullable_type) (function_type) (parenthesized_type)] @key.part) "=" @prefix (parameter_modifiers) @prefix]?) @separated @signature
(modifiers (annotation) @decorator)

(import) @import @unique
[(class_declaration name: (_) @key) (object_declaration name: (_) @key) (type_alias type: (_) @key)] @unordered @unique
(function_declaration name: (_) @key [(user_type) (nullable_type) (function_type) (parenthesized_type)]? @key (type_parameters)? @key) @unordered @unique
(property_declaration (variable_declaration . (identifier) @key) (user_type)? @key) @unique
[(class_body (property_declaration) @unordered) (source_file (property_declaration) @unordered)]
; Initialisers run in order.
((property_declaration "=" (_) @effect .) (#match? @effect "^[^\"]*[({]"))
(value_argument . (identifier) @key "=") @unique
((when_entry) @last (#match? @last "^else\\b"))
(companion_object "companion" @key) @unique

;; Names
(identifier) @identifier
((identifier) @ignored (#match? @ignored "^(it|field|null|true|false|break|continue)$"))
(package_header (qualified_identifier) @package) @directive
[(file_annotation) (shebang)] @directive
(import) @imports
((this_expression) @self (#eq? @self "this"))
(super_expression) @super
[(this_expression (identifier) @ignored) (label) @ignored]
[(string_literal) (multiline_string_literal)] @builtin @interpolated
(number_literal) @builtin

[(block) (for_statement) (catch_block) (when_expression)] @scope
[(function_declaration) (secondary_constructor) (anonymous_function) (lambda_literal) (getter) (setter) (anonymous_initializer)] @scope.function
(function_body) @body
; A lambda may be run on any object. These functions of the standard library run theirs on none.
(call_expression . (_) @_callee (annotated_lambda (lambda_literal) @rebinds-self)
  (#not-match? @_callee "(^|\\.)(let|also|use|lazy|takeIf|any|all|none|count|find|sumOf|(map|flatMap|filter|forEach|first|last|sortedBy|groupBy|associate)\\w*)$"))
(value_argument (lambda_literal) @rebinds-self)
(property_declaration (lambda_literal) @rebinds-self)

[(class_declaration name: (_) @name) (object_declaration name: (_) @name) (object_literal)] @declaration.type @scope.type @public
(type_alias type: (_) @name [(user_type) (nullable_type) (function_type) (parenthesized_type)] @supertype) @declaration.type @public
(class_declaration "interface" (class_body [(function_declaration) (property_declaration)] @abstract)? (#not-match? @abstract "[={]")) @interface
((class_declaration (primary_constructor) @_parameters) @record (#not-match? @_parameters "\\bvararg\\b") (#not-match? @record "\\bfun invoke\\b"))
(delegation_specifier [(user_type) @supertype (constructor_invocation (user_type) @supertype) (explicit_delegation . (_) @supertype) @supplier])
(enum_class_body "{" @supplier)
(function_declaration name: (_) @name [(user_type) (nullable_type) (function_type) (parenthesized_type)]? @type @extended) @declaration.function @public
(secondary_constructor) @declaration.function @constructor
(property_declaration [(variable_declaration . (identifier) @name [(user_type) (nullable_type) (function_type) (parenthesized_type)]? @type) (multi_variable_declaration) @pattern] [(user_type) (nullable_type) (function_type) (parenthesized_type)]? @extended) @declaration.variable @public
(property_declaration "=" (_) @value .)
[(property_declaration "val") (class_parameter "val")] @constant
[(enum_entry (identifier) @first-name) (type_parameter (identifier) @first-name)] @declaration.variable @static @public
(multi_variable_declaration (variable_declaration [(user_type) (nullable_type) (function_type) (parenthesized_type)] @expression))
[(for_statement [(variable_declaration . (identifier) @name [(user_type) (nullable_type) (function_type) (parenthesized_type)]? @type) (multi_variable_declaration) @pattern])
 (catch_block (identifier) @first-name [(user_type) (nullable_type) (function_type) (parenthesized_type)] @type)] @declaration.inner
(for_statement [(identifier) (navigation_expression)] @iterated (block))
(when_subject (variable_declaration . (identifier) @name)) @declaration.variable
[(parameter (identifier) @first-name [(user_type) (nullable_type) (function_type) (parenthesized_type)] @type) (class_parameter (identifier) @first-name [(user_type) (nullable_type) (function_type) (parenthesized_type)] @type)] @declaration.parameter @public
(class_parameter "=" (_) @value .)
(setter (identifier) @name @declaration.parameter)
(lambda_parameters [(variable_declaration . (identifier) @name [(user_type) (nullable_type) (function_type) (parenthesized_type)]? @type) (multi_variable_declaration) @pattern] @declaration.parameter)
(function_type_parameters (parameter) @ignored)
((function_value_parameters) @open-ended (#match? @open-ended "\\bvararg\\b"))
((visibility_modifier) @private (#eq? @private "private"))
((member_modifier) @override (#eq? @override "override"))
((inheritance_modifier) @abstract (#eq? @abstract "abstract"))
((class_modifier) @abstract (#eq? @abstract "sealed"))

[(navigation_expression . (_) @receiver (identifier) @member .) (user_type . (identifier) @receiver "." (identifier) @member .)] @access
[(call_expression . (_) @callee (value_arguments)? @arguments) (constructor_invocation . (_) @callee (value_arguments) @arguments)] @call
; A lambda after the brackets is one more argument.
(call_expression . (call_expression (value_arguments) @rest) (annotated_lambda))
(value_argument . (identifier) @keyword "=")
(value_argument (spread_expression)) @rest
(assignment left: (_) @target)
(user_type (type_arguments)) @generic
(index_expression) @indexed
(as_expression) @cast
[(user_type) (nullable_type) (type_projection) (parenthesized_expression) (value_argument) (unary_expression "!!")] @wrapper
(return_expression) @returns
