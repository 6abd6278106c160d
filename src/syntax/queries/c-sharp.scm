(comment) @comment
[(string_literal) (verbatim_string_literal) (raw_string_literal) (interpolated_string_expression) (character_literal)] @verbatim
(parenthesized_expression) @grouping
(if_statement [consequence: (block) alternative: (block)] @grouping)
[(for_statement body: (block) @grouping) (foreach_statement body: (block) @grouping) (while_statement body: (block) @grouping)]

[(declaration_list) (block) (switch_body)] @list
[(argument_list) (initializer_expression) (enum_member_declaration_list)] @separated
(parameter_list (parameter type: (_) @key.part)?) @separated @signature

(using_directive) @import
[(method_declaration (explicit_interface_specifier)? @key name: (_) @key type_parameters: (_)? @key) (constructor_declaration name: (_) @key)
 (property_declaration (explicit_interface_specifier)? @key name: (_) @key) (enum_declaration name: (_) @key)] @unordered
[(class_declaration name: (_) @key) (interface_declaration name: (_) @key) (struct_declaration name: (_) @key)
 (record_declaration name: (_) @key)] @unordered @repeatable
(field_declaration (variable_declaration (variable_declarator name: (_) @key (invocation_expression)? @effect)))
(class_declaration body: (declaration_list (field_declaration) @unordered))
(local_declaration_statement (variable_declaration (variable_declarator name: (_) @key)))
(enum_member_declaration name: (_) @key)

;; Names
(identifier) @identifier
[(namespace_declaration name: (_) @ignored) (file_scoped_namespace_declaration name: (_) @ignored)]
(using_directive) @ignored
"this" @self
"base" @super
[(string_literal) (predefined_type) (array_type)] @builtin

[(block) (for_statement) (foreach_statement) (catch_clause) (using_statement) (switch_body)] @scope
[(method_declaration) (constructor_declaration) (lambda_expression) (local_function_statement)] @scope.function
[(class_declaration body: (_) @scope.type) (interface_declaration body: (_) @scope.type) (struct_declaration body: (_) @scope.type)
 (record_declaration body: (_) @scope.type) (enum_declaration body: (_) @scope.type)]

[(class_declaration name: (_) @name) (interface_declaration name: (_) @name) (struct_declaration name: (_) @name)
 (record_declaration name: (_) @name) (enum_declaration name: (_) @name)] @declaration.type @scope
(base_list (_) @supertype)
[(method_declaration returns: (_) @type name: (_) @name) (local_function_statement name: (_) @name)] @declaration.function
(constructor_declaration) @declaration.function @constructor
[(field_declaration (variable_declaration type: (_) @type)) (event_field_declaration) (local_declaration_statement (variable_declaration type: (_) @type))
 (property_declaration type: (_) @type name: (_) @name) (enum_member_declaration name: (_) @name) (type_parameter name: (_) @name)
 (catch_declaration type: (_) @type name: (_) @name) (declaration_expression type: (_) @type name: (_) @name)
 (declaration_pattern type: (_) @type name: (_) @name)] @declaration.variable
[(for_statement (variable_declaration) @declaration.variable) (using_statement (variable_declaration) @declaration.variable)]
(variable_declarator name: (_) @name [(object_creation_expression) (invocation_expression)]? @value)
(foreach_statement type: (_) @type left: (_) @pattern) @declaration.inner
(parameter type: (_)? @type name: (_) @name) @declaration.parameter
(parameter "=") @optional-parameter
((parameter) @optional-parameter (#match? @optional-parameter "^this "))
(parameter_list name: (_) @name @declaration.parameter @rest)
(implicit_parameter) @name @declaration.parameter
((modifier) @private (#eq? @private "private"))
((modifier) @static (#match? @static "^(static|const)$"))
((modifier) @public (#match? @public "^(public|internal)$"))
((modifier) @constant (#match? @constant "^(readonly|const)$"))
((modifier) @override (#eq? @override "override"))

[(member_access_expression expression: _ @receiver name: (_) @member) (qualified_name qualifier: (_) @receiver name: (_) @member)
 (conditional_access_expression condition: (_) @receiver (member_binding_expression name: (_) @member))] @access
[(member_access_expression name: (generic_name (identifier) @member)) (qualified_name name: (generic_name (identifier) @member))]
[(invocation_expression function: (_) @callee) (object_creation_expression type: (_) @callee)] @call
(object_creation_expression) @construction
(argument_list) @arguments
(assignment_expression left: (_) @target)
[(argument name: (_) @keyword) (initializer_expression (assignment_expression left: (identifier) @keyword))]
[(generic_name) (nullable_type) (parenthesized_expression) (cast_expression) (await_expression)] @wrapper
