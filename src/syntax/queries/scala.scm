[(comment) (block_comment)] @comment
[(string) (interpolated_string) (character_literal)] @verbatim
(interpolation) @embedded
((string) @indented (#match? @indented "\\n[ \\t]*\\|"))
(parenthesized_expression) @grouping
";" @optional

[(template_body) (enum_body) (block) (indented_block) (case_block) (indented_cases)] @list
(case_clause "=>" @head) @list
[(arguments) (class_parameters) (namespace_selectors)] @separated
(parameters (parameter type: (_) @key.part)?) @separated @signature
(annotation) @decorator

[(import_declaration) @import (namespace_selectors [(identifier) (arrow_renamed_identifier) (as_renamed_identifier)] @import)]
[(class_definition name: (_) @key) (object_definition name: (_) @key) (trait_definition name: (_) @key) (enum_definition name: (_) @key)
 (type_definition name: (_) @key) (function_definition name: (_) @key) (function_declaration name: (_) @key)
 (val_declaration name: (_) @key)] @unordered @unique
[(val_definition pattern: (identifier) @key) (var_definition pattern: (identifier) @key)] @unique
[(template_body [(val_definition) (var_definition)] @unordered) (compilation_unit (val_definition) @unordered)]
; Initialisers run in order.
([(val_definition value: (_) @effect) (var_definition value: (_) @effect)] (#not-match? @effect "^(\"[^\"]*\"|[\\d.]+\\w?|true|false)$"))
; Two implicit values of one type are ambiguous.
(modifiers "implicit" @effect)
((case_clause) @last (#match? @last "^case\\s+_\\s*=>"))

;; Names
[(identifier) (type_identifier)] @identifier
((identifier) @self (#eq? @self "this"))
((identifier) @super (#eq? @super "super"))
(package_clause !body name: (_) @package) @directive
[(package_clause name: (_) @namespace @ignored body: (_) @scope.module) (package_object name: (_) @namespace @ignored body: (_) @scope.module)]
(import_declaration) @imports
[(interpolated_string_expression interpolator: (_) @ignored) (export_declaration) @supplier (self_type) @supplier]
[(access_qualifier) (export_declaration)] @ignored
[(string) (integer_literal) (boolean_literal) (interpolated_string_expression)] @builtin
(null_literal) @null

[(block) (indented_block) (case_clause) (for_expression) (extension_definition)] @scope
[(function_definition) (function_declaration) (lambda_expression) (colon_argument lambda_start: _)] @scope.function

[(class_definition name: (_) @name) (object_definition name: (_) @name) (trait_definition name: (_) @name) (enum_definition name: (_) @name)
 (full_enum_case name: (_) @name) (instance_expression . (_) @supertype (template_body)) (given_definition body: (with_template_body))] @declaration.type @scope.type @public
(given_definition return_type: (_) @supertype body: (with_template_body))
(type_definition name: (_) @name type: (_)? @supertype) @declaration.type @scope @public
(trait_definition) @interface
(enum_body . (_) @supplier)
((class_definition class_parameters: (_) @_parameters) @record (#not-match? @_parameters "\\*|^\\(\\s*(using|implicit)\\b"))
[(extends_clause type: (_) @supertype) (self_type [(type_identifier) (generic_type) (compound_type) (stable_type_identifier)] @supertype)]
[(function_definition name: (_) @name return_type: (_)? @type) (function_declaration name: (_) @name return_type: (_)? @type) @abstract] @declaration.function @public
[(val_definition pattern: (_) @pattern type: (_)? @type value: (_) @value) @constant (var_definition pattern: (_) @pattern type: (_)? @type value: (_) @value)
 (val_declaration name: (_) @name type: (_) @type) @abstract (simple_enum_case name: (_) @name) @static] @declaration.variable @public
(given_definition name: (_) @name return_type: (_) @type body: [(identifier) (call_expression) (field_expression) (block) (indented_block)]) @declaration.variable
(type_parameters name: (_) @name @declaration.variable)
(enumerator . (_) @pattern) @declaration.variable
(case_clause pattern: (_) @pattern) @declaration.inner
[(type_identifier) (stable_identifier) (stable_type_identifier) (guard)] @expression
(infix_pattern operator: (_) @expression)
; In a pattern, a name with a capital or in backquotes is a value that is compared.
([(case_clause pattern: (identifier) @expression) (case_class_pattern pattern: (identifier) @expression) (tuple_pattern (identifier) @expression)
  (alternative_pattern (identifier) @expression) (infix_pattern (identifier) @expression)] (#match? @expression "^[A-Z`]"))
[(parameter name: (_) @name type: (_) @type) (class_parameter name: (_) @name type: (_) @type default_value: (_)? @value)
 (binding name: (_) @name type: (_)? @type)] @declaration.parameter @public
[(lambda_expression parameters: (identifier) @name @declaration.parameter) (colon_argument lambda_start: (identifier) @name @declaration.parameter)]
(parameter default_value: (_)) @optional-parameter
(parameter type: (repeated_parameter_type)) @rest
[(parameters ["using" "implicit"] (parameter) @not-an-argument) (class_parameters ["using" "implicit"] (class_parameter) @not-an-argument)]
((access_modifier) @private (#eq? @private "private"))
(modifiers ["override" @override "abstract" @abstract]?)

[(field_expression value: (_) @receiver field: (_) @member) (infix_expression left: (_) @receiver operator: (identifier) @member)
 (stable_type_identifier . (_) @receiver (type_identifier) @member .) (stable_identifier . (_) @receiver (identifier) @member .)] @access
[(call_expression function: (_) @callee) (instance_expression . (_) @callee) @construction] @call
(arguments) @arguments
(arguments [(postfix_expression) (ascription_expression)] @rest)
(arguments (assignment_expression left: (identifier) @keyword))
(assignment_expression left: (_) @target)
(generic_type) @generic
[(generic_function) (parenthesized_expression)] @wrapper
(return_expression) @returns
