import './styles/index.css';
import { createRoot } from 'react-dom/client';
import { App } from './shell/app.tsx';
import { connect } from './shell/connect.ts';

connect();
createRoot(document.getElementById('root')!).render(<App />);
