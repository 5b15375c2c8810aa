function value = from_json(json)
% What a command printed with --json, in which an infinite number is the text "inf" or "-inf".

value = with_infinities(jsondecode(json));
end

function value = with_infinities(value)
if isstruct(value) && isscalar(value)
  for name = setdiff(fieldnames(value)', {'game'})
    value.(name{1}) = with_infinities(value.(name{1}));
  end
elseif ischar(value) && any(strcmp(value, {'inf', '-inf'}))
  value = str2double(value);
end
end
