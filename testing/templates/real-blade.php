<?php
// Renders {data, cases: [{template, locale?, timeZone?}]} from standard input with the real Blade, and prints it again
// with each case's `html`, or null where Laravel fails. To record the results of new cases:
//   php testing/templates/real-blade.php --record testing/templates/blade-cases.json

use Illuminate\Support\{Arr, Carbon, HtmlString, Str};
use Illuminate\Translation\{ArrayLoader, Translator};
use Illuminate\View\Compilers\BladeCompiler;

require 'Illuminate/autoload.php';

foreach ([Arr::class, Carbon::class, HtmlString::class, Str::class] as $class) {
    class_alias($class, class_basename($class));
}

// Like a Laravel application: warnings are errors, and deprecations are not.
error_reporting(E_ALL & ~E_DEPRECATED);
set_error_handler(fn ($level, $message) => error_reporting() & $level ? throw new ErrorException($message) : true);

/** What `user` and `order` would be in an application: models with collections and dates. */
function model(mixed $value, string $key = ''): mixed
{
    if (str_ends_with($key, '_at') && $value) return Carbon::parse($value)->setTimezone(date_default_timezone_get());
    if (!is_array($value)) return $value;
    $inner = array_combine(array_keys($value), array_map('model', $value, array_keys($value)));
    return array_is_list($value) ? collect($inner) : new ArrayObject($inner, ArrayObject::ARRAY_AS_PROPS);
}

function render(string $__template, array $__data): ?string
{
    $__files = new Illuminate\Filesystem\Filesystem();
    $__env = new Illuminate\View\Factory(
        new Illuminate\View\Engines\EngineResolver(),
        new Illuminate\View\FileViewFinder($__files, []),
        new Illuminate\Events\Dispatcher(),
    );
    extract($__data);
    ob_start();
    try {
        eval('?>' . (new BladeCompiler($__files, sys_get_temp_dir()))->compileString($__template));
        return ltrim(ob_get_contents());
    } catch (Throwable $error) {
        if (getenv('SHOW_ERRORS')) fwrite(STDERR, "$__template: {$error->getMessage()}\n");
        return null;
    } finally {
        ob_end_clean();
    }
}

$file = ($argv[1] ?? '') === '--record' ? $argv[2] : null;
$input = json_decode(file_get_contents($file ?? 'php://stdin'), true);
foreach ($input['cases'] as &$case) {
    $locale = strtr($case['locale'] ?? 'en', '-', '_');
    date_default_timezone_set($case['timeZone'] ?? 'UTC');
    Carbon::setLocale($locale);
    Illuminate\Container\Container::getInstance()->instance('translator', new Translator(new ArrayLoader(), $locale));
    $data = $input['data'];
    $case['html'] = render($case['template'], ['user' => model($data['user']), 'order' => model($data['order'])] + $data);
}
file_put_contents($file ?? 'php://stdout', json_encode($input, JSON_PRETTY_PRINT | JSON_UNESCAPED_SLASHES | JSON_UNESCAPED_UNICODE));
