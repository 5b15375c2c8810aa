function file = result_file(result, folder)
% The name of a result for the command line. A struct's strategies are first saved in the folder.

if ~isstruct(result)
  file = lqgame.internal.file_name(result, 'a result');
  return
end
if ~isfield(result, 'strategies')
  error('lqgame:input', 'the result has no field strategies');
end
strategies = result.strategies;
if isstruct(strategies)
  strategies = num2cell(strategies); %#ok<NASGU>
end
file = fullfile(folder, 'strategies.mat');
save('-v7', file, 'strategies');
end
