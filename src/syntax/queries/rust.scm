[(line_comment) (block_comment)] @comment
[(string_literal) (raw_string_literal) (char_literal)] @verbatim
(parenthesized_expression) @grouping
[(match_arm value: (block) @grouping) (closure_expression body: (block) @grouping)]

[(declaration_list) (block) (match_block)] @list
[(arguments) (parameters) (use_list) (field_declaration_list) (enum_variant_list) (field_initializer_list) (array_expression)] @separated
(attribute_item) @prefix

(use_list (_) @import)
[(use_declaration) (extern_crate_declaration) (mod_item !body)] @import
[(function_item name: (_) @key) (function_signature_item name: (_) @key) (struct_item name: (_) @key) (enum_item name: (_) @key)
 (trait_item name: (_) @key) (type_item name: (_) @key) (const_item name: (_) @key) (static_item name: (_) @key)
 (mod_item name: (_) @key) (impl_item trait: (_) @key type: (_) @key) (field_initializer field: (_) @key)] @unordered @unique
(shorthand_field_initializer) @key @unordered @unique
[(field_declaration name: (_) @key) (enum_variant name: (_) @key)] @unique
; Items for different configurations may share a name.
(attribute_item (attribute) @condition (#match? @condition "^cfg\\("))
((match_arm) @last (#match? @last "^_\\s*=>"))
(enum_variant value: (integer_literal) @alias)

;; Names
[(identifier) (type_identifier) (shorthand_field_identifier)] @identifier
(use_declaration) @imports
[(inner_attribute_item) ((line_comment) @_text (#match? @_text "^//!"))] @directive
; A macro among items may declare more, and one on an item may add to it.
[(source_file [(macro_invocation) (expression_statement (macro_invocation))] @supplier) (declaration_list (macro_invocation) @supplier)]
((attribute_item) @wraps
  (#not-match? @wraps "^#\\[(cfg|allow|doc|inline|must_use|test|repr|derive\\((\\s*(Debug|Clone|Copy|Default|Hash|(Partial)?(Eq|Ord)),?)*\\s*\\))"))
[(lifetime) (label) (attribute_item) (inner_attribute_item) (extern_crate_declaration)] @ignored
(self) @self
([(identifier) (type_identifier)] @self (#eq? @self "Self"))
[(crate) (super)] @identifier
[(string_literal) (primitive_type)] @builtin
(array_expression) @collection
(array_type) @array
[(index_expression) (try_expression)] @indexed
(for_expression value: (_) @iterated)
(struct_item body: (field_declaration_list)) @record
(struct_expression body: (_) @arguments)
(base_field_initializer) @rest
(trait_item body: (_ [(function_signature_item) (associated_type)] @abstract))
[(token_tree) (token_repetition)] @tokens

[(block) (match_arm) (if_expression) (while_expression) (for_expression)] @scope
[(function_item) (function_signature_item) (closure_expression)] @scope.function
[(field_declaration_list) (enum_variant_list)] @scope.type
[(impl_item body: (_) @scope.type) (trait_item body: (_) @scope.type)]

[(function_item name: (_) @name return_type: (_)? @type) (function_signature_item name: (_) @name return_type: (_)? @type)] @declaration.function
[(struct_item name: (_) @name) (enum_item name: (_) @name) (union_item name: (_) @name) (trait_item name: (_) @name)
 (type_item name: (_) @name)] @declaration.type @scope
(mod_item name: (_) @name body: (_)? @scope.module) @declaration.type
(type_item type: (_) @supertype)
(impl_item trait: (_)? @supertype type: (_) @owner) @declaration.type @scope
(impl_item !trait !type_parameters body: (declaration_list (function_item) @sole))
(impl_item trait: (_) body: (declaration_list (function_item name: (_) @override)))
[(const_item name: (_) @name type: (_) @type) (static_item name: (_) @name type: (_) @type) (field_declaration name: (_) @name type: (_) @type)
 (enum_variant name: (_) @name) (associated_type name: (_) @name) (macro_definition name: (_) @name)
 (type_parameter name: (_) @name)] @declaration.variable @early
[(let_declaration pattern: (_) @pattern type: (_)? @type value: (_)? @value) (let_condition pattern: (_) @pattern)] @declaration.variable
[(for_expression pattern: (_) @pattern) (match_arm pattern: (_) @pattern)] @declaration.inner
[(parameter pattern: (_) @pattern type: (_) @type) (self_parameter) @self-parameter] @declaration.parameter
(closure_parameters [(identifier) (tuple_pattern) (reference_pattern) (struct_pattern)] @pattern @declaration.parameter)
; In a pattern, a name with a capital is a constant, a variant or a type.
([(identifier) (type_identifier)] @expression (#match? @expression "^[A-Z]"))
(match_pattern condition: (_) @expression)
(visibility_modifier) @public

[(field_expression value: (_) @receiver field: (field_identifier) @member) (scoped_identifier path: (_) @receiver name: (_) @member)
 (scoped_type_identifier path: (_) @receiver name: (_) @member)] @access
[(call_expression function: (_) @callee arguments: (_) @arguments) (struct_expression name: (_) @callee) (struct_pattern type: (_) @callee)] @call
(struct_expression) @construction
[(field_initializer field: (_) @keyword) (field_pattern name: (field_identifier) @keyword)]
(shorthand_field_initializer (identifier) @shorthand @keyword)
(shorthand_field_identifier) @shorthand.key @keyword
[(assignment_expression left: (_) @target) (compound_assignment_expr left: (_) @target)]
(generic_type) @generic
[(generic_function) (parenthesized_expression) (generic_type_with_turbofish)] @wrapper
[(reference_type type: (_) @inner) (reference_expression value: (_) @inner)] @wrapper
[(break_expression) (continue_expression)] @in-loop
[(for_expression) (while_expression) (loop_expression) (block (label))] @loop
(await_expression "await" @in-async)
[(async_block) (function_item (function_modifiers "async")) (closure_expression "async")] @async
(return_expression) @returns
(trait_item) @interface
(let_condition pattern: (_) @_pattern value: (_) @iterated (#match? @_pattern "^(Some|Ok)\\(\\w+\\)$")) @unwraps
(macro_invocation macro: (identifier) @_name (#match? @_name "^((debug_)?assert(_eq|_ne)?|e?print(ln)?|format|write(ln)?|vec|dbg|panic)$")) @evaluates
