declare module '*.css';
declare module '*.svg' {
  const address: string;
  export default address;
}
declare module '@kitware/vtk.js/Rendering/OpenGL/Profiles/Geometry.js';
declare module '*.png' {
  const address: string;
  export default address;
}
