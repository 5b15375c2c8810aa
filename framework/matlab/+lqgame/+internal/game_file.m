function file = game_file(game, folder)
% The name of a game for the command line. A struct is first saved in the folder.

if ~isstruct(game)
  file = lqgame.internal.file_name(game, 'a game');
  return
end
file = fullfile(folder, 'game.json');
stream = fopen(file, 'w', 'n', 'UTF-8');
cleanup = onCleanup(@() fclose(stream));
fprintf(stream, '%s', to_json(game, 'game'));
end

function json = to_json(value, key)
% jsonencode would lose digits, the shapes of vectors and the axis of time.
if isstring(value)
  value = convertStringsToChars(value);
end
if isstruct(value) && (~isscalar(value) || any(strcmp(key, {'players', 'multiplicative_noise'})))
  value = num2cell(value);
end
if iscell(value)
  json = list(cellfun(@(item) to_json(item, ''), value(:)', 'UniformOutput', false));
elseif isstruct(value)
  json = map(value);
elseif ischar(value)
  if strcmp(key, 'file') && ~strncmp(value, '/', 1)
    value = fullfile(pwd(), value);
  end
  json = jsonencode(value);
elseif islogical(value) && any(strcmp(key, {'header', 'index'}))
  json = jsonencode(value);
elseif ~(isnumeric(value) || islogical(value)) || ~isreal(value) || ndims(value) > 3
  error('lqgame:input', '%s: expected real numbers, text, a struct or a cell array', key);
elseif strcmp(key, 'horizon') && isequal(value, Inf)
  json = '"infinite"';
elseif ~all(isfinite(value(:)))
  error('lqgame:input', '%s: expected finite numbers', key);
elseif isscalar(value)
  json = sprintf('%.17g', full(double(value)));
elseif ndims(value) == 3
  steps = arrayfun(@(t) to_json(value(:, :, t), key), 1:size(value, 3), 'UniformOutput', false);
  json = ['{"steps": ' list(steps) '}'];
else
  row = list(repmat({'%.17g'}, 1, size(value, 2)));
  rows = sprintf([row ','], full(double(value))');
  json = ['[' rows(1:end - 1) ']'];
end
end

function json = map(value)
% An empty field is absent, as for a player of a struct array who has no sensor.
entries = {};
for name = fieldnames(value)'
  if ~isempty(value.(name{1}))
    entries{end + 1} = [jsonencode(name{1}) ': ' to_json(value.(name{1}), name{1})]; %#ok<AGROW>
  end
end
json = ['{' strjoin(entries, ', ') '}'];
end

function json = list(items)
json = ['[' strjoin(items, ', ') ']'];
end
