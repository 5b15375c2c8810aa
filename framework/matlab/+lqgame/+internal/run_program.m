function output = run_program(command, operands, flags, folder)
% Runs one command of the lqgame program, and returns what it printed. Its warnings become
% warnings, and its errors errors.

NO_SOLUTION = 3;
BAD_INPUT = 2;

words = [{find_program(), command}, flag_words(flags), {'--'}, operands];
if ~exist('OCTAVE_VERSION', 'builtin')
  % MATLAB puts its own, older C++ library on this path.
  words = [{'env', '-u', 'LD_LIBRARY_PATH'}, words];
end
out = fullfile(folder, 'out.txt');
err = fullfile(folder, 'err.txt');
quote = @(word) lqgame.internal.shell_quote(word);
line = strjoin(cellfun(quote, words, 'UniformOutput', false), ' ');
status = system([line ' >' quote(out) ' 2>' quote(err)]);

output = lqgame.internal.read_text(out);
message = lqgame.internal.read_text(err);
message = strtrim(regexprep(message, '^lqgame: (error|warning): ', '', 'lineanchors'));
if status == BAD_INPUT
  error('lqgame:input', '%s', message);
elseif status ~= 0 && (status ~= NO_SOLUTION || isempty(output))
  error('lqgame:failed', '%s', message);
elseif ~isempty(message)
  warning('lqgame:warning', '%s', message);
end
end

function program = find_program()
% The one that is named, the one of this installation or checkout, or the one on the PATH.
program = getenv('LQGAME_PROGRAM');
if ~isempty(program)
  return
end
matlab_folder = fileparts(fileparts(fileparts(mfilename('fullpath'))));
for relative = {'../../../bin/lqgame', '../../build/lqgame'}
  program = fullfile(matlab_folder, relative{1});
  if isfile(program)
    return
  end
end
program = 'lqgame';
end

function words = flag_words(flags)
if mod(numel(flags), 2) ~= 0
  error('lqgame:input', 'options come in pairs of a name and a value');
end
words = {};
for i = 1:2:numel(flags)
  flag = ['--' strrep(char(flags{i}), '_', '-')];
  values = flags{i + 1};
  if isstring(values)
    values = cellstr(values);
  elseif ~iscell(values)
    values = {values};
  end
  for k = 1:numel(values)
    if isnumeric(values{k})
      numbers = sprintf('%.17g,', values{k});
      words{end + 1} = [flag '=' numbers(1:end - 1)]; %#ok<AGROW>
    elseif ~islogical(values{k})
      words{end + 1} = [flag '=' char(values{k})]; %#ok<AGROW>
    elseif values{k}
      words{end + 1} = flag; %#ok<AGROW>
    end
  end
end
end
