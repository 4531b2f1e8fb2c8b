import js from '@eslint/js';
import globals from 'globals';

const markup = ['innerHTML', 'outerHTML', 'insertAdjacentHTML'];

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      'no-restricted-properties': [
        'error',
        ...markup.map((property) => ({ property, message: 'Build elements with h(), so that text stays text.' })),
        ...['getHours', 'toLocaleTimeString'].map((property) => ({
          property,
          message: "Use time.js: the browser's zone never matters.",
        })),
      ],
    },
  },
];
