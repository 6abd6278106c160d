(raw_string_literal) @verbatim
(using_declaration) @import
; Overloads differ in their parameters and qualifiers.
(function_declarator parameters: (parameter_list (_ type: (_) @key.part)?) @signature (type_qualifier)? @key)
(field_declaration declarator: (function_declarator declarator: (_) @key)) @unordered
(field_declaration "virtual") @effect
; Overloads may differ in ways that the key does not hold.
[(function_definition) (field_declaration declarator: (function_declarator))] @repeatable
(class_specifier name: (_) @key body: (_)) @unordered @unique
(field_declaration_list (access_specifier) @section)

;; Names
(namespace_identifier) @identifier
(namespace_definition name: (_) @namespace @ignored body: (_) @scope.module)
(using_declaration) @imports
(placeholder_type_specifier) @inferred
(this) @self
(template_parameter_list) @ignored
[(for_range_loop) (catch_clause)] @scope
(lambda_expression) @scope.function
(class_specifier name: (_)? @name body: (_)) @declaration.type
(alias_declaration name: (_) @name type: (_) @supertype) @declaration.type
(base_class_clause [(type_identifier) (template_type) (qualified_identifier)] @supertype)
(for_range_loop type: (_) @type declarator: (_) @declarator) @declaration.inner
(optional_parameter_declaration type: (_) @type declarator: (_)? @declarator) @declaration.parameter @optional-parameter
(function_definition declarator: (function_declarator declarator: (qualified_identifier scope: (_) @owner)))
(virtual_specifier) @override
(field_initializer (field_identifier) @plain)
(qualified_identifier scope: (_) @receiver name: (_) @member) @access
(new_expression type: (_) @callee) @call @construction
[(template_type) (template_function)] @generic
(for_range_loop) @loop
(for_range_loop right: (_) @iterated)
(field_expression operator: "->") @dereferences

(try_statement body: (_) @branch (catch_clause body: (_) @branch)?) @branches
