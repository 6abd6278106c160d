(field_definition "static"? @key property: (_) @key) @unordered
(field_definition value: (call_expression) @effect)

;; Names
(class_heritage (_) @supertype)
(field_definition property: (_) @name value: (_)? @value) @declaration.variable
(formal_parameters (_) @pattern @declaration.parameter)
(formal_parameters [(assignment_pattern) @optional-parameter (rest_pattern) @rest])
